"""The source's models: one module for each model or method."""

"""A problem and an answer → a verdict."""

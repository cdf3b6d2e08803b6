"""The problems that are sent to a solver."""

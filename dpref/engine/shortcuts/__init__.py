"""Identical answers sooner."""

"""Judging other solvers: one answer, the test vectors, or a search for a failing problem."""

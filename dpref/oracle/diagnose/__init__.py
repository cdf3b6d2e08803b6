"""Outcomes → likely faults and limits."""

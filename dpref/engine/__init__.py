"""Running a process: memo, depth, limits and progress, plans, and `Solution`."""

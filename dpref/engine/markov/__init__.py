"""Running a Markov process."""

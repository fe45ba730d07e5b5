"""The annealer's moves, a file for each kind."""

"""What Python callers and the commands stand on: problems, runs, sessions and results."""

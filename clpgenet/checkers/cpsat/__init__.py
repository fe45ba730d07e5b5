"""The adapter to OR-Tools CP-SAT."""

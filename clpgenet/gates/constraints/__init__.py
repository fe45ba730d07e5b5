"""Gates that are imported only when a program has their constraint, and their parts."""

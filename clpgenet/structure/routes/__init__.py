"""Rounds stated as a circuit of successors. `routing.py` has the result, and imports NumPy."""

"""Lower bounds on a cost from a model's structure. `kinds.py` lists them. They import NumPy."""

"""A model as rows, such as a roster's, each a path through layers, and sums that tie them together.

`relaxation.py` has the result, and imports NumPy.
"""

"""Finds interchangeable values and rows, and the constraints that put them in order."""

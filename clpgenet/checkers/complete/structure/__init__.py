"""Finds the global constraints that a model states only in pairs."""

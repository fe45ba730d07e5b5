"""Reasoning that raises the bound on the cost."""

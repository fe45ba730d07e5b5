"""Searches that decide the order of tasks, and compute their starts from it."""

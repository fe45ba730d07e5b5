"""Bounds on an objective."""

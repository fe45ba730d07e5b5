"""Declarations, goals, wishes, the objective and `show`."""

"""Runs solvers against each other: the runs, where they execute, their summary and plots."""

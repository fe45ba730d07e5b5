"""Evaluates expressions: names, built-ins, loops and rules."""

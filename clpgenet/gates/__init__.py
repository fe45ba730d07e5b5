"""Incremental evaluation: keeps expressions up to date as their variables change."""

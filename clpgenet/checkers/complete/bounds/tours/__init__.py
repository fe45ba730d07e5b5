"""An exact bound for one round of stops with opening hours, by dynamic programming."""

"""From a conflict to a clause."""

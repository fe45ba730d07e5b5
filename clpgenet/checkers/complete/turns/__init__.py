"""Searches under assumptions of their own, which take turns with the plain one."""

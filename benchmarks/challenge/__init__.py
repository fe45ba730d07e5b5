"""A race on models from the MiniZinc Challenge. The models stay in their own archive."""

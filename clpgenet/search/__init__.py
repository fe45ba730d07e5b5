"""The store, the backtracking driver, and the searches built on them."""

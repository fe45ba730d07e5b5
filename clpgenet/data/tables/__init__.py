"""Parameters with declared indices or columns, read from sheets and from Python values."""

"""Text to syntax, and its errors."""

"""One file for each global constraint: its definition, and its decomposition."""

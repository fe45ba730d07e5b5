"""The local search for tours and delivery rounds."""

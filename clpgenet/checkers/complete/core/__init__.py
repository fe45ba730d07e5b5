"""The engine: its trail, its propagation and its search loop."""

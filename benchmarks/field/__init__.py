"""A race on public jobs of real size, scored against the best known. The data stays outside."""

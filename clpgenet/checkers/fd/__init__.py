"""`fd`: finite-domain propagation at each check, and a complete labelling at the end."""

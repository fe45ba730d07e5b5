"""`auto`: several searches on one store."""

"""What a model is made of, found once for every engine."""

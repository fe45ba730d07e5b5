"""The compiled code for what calls no rule."""

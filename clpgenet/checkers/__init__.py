"""The checker protocol, the registry, and the checkers that come with clpgenet."""

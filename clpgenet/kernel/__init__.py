"""Compiled parts that the checkers share: the trail, domains, binary relations and gates."""

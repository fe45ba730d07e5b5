"""Each kind of constraint, with the reasons for what it infers."""

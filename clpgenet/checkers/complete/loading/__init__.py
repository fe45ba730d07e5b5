"""From expressions to variables, clauses and propagators."""

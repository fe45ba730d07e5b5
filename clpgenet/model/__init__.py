"""Variables, expressions and goals as immutable values, and their plain evaluation."""

"""FlatZinc, the language that MiniZinc compiles to: from text to the same model as .clp."""

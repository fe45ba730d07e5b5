"""OR-Tools CP-SAT on FlatZinc, for which its Python wheel has no reader."""

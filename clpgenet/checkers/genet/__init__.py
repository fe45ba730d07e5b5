"""GENET, LAZY and FULL, from Stuckey and Tam's "Extending GENET with lazy arc consistency"."""

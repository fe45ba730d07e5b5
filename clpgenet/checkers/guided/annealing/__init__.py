"""The local search for any model: simulated annealing under GENET's weights."""

"""The solvers. Each judges a store for the driver."""

"""`guided`: the paper's LAZY, with the additions to local search that measure well."""

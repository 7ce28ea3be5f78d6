"""From Pyomo to a sparse matrix to HiGHS: re-solving, decomposition and diagnosis. Knows nothing of energy."""

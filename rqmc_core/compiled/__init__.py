"""Building blocks for Numba kernels: how they are compiled, and arithmetic that vectorises."""

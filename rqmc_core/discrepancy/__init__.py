"""How unevenly points fill the cube: the star discrepancy, and bounds on it."""

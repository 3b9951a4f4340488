"""What tests compare the core with, in plain NumPy."""

import numpy as np
from scipy.stats import qmc


class NestedSobol:
    """In place of SciPy's engine: its first 256 points, under a nested scramble by brute force."""

    def __init__(self, s, rng):
        cells = (256 * qmc.Sobol(s, scramble=False).random(256)).astype(int)
        scrambled = cells.copy()
        for bit in range(8):
            coins = rng.integers(2, size=(256, s))
            scrambled ^= np.take_along_axis(coins, cells >> (bit + 1), axis=0) << bit
        self.left = (scrambled + rng.random(cells.shape)) / 256

    def random(self, m):
        points, self.left = self.left[:m], self.left[m:]
        return points

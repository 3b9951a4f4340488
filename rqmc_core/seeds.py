"""Independent seeds from one."""

import numpy as np

from rqmc_core import checks


def subseed(seed: int, *path: int) -> int:
    """A seed for one part of an experiment, independent of those of its other parts."""
    sequence = np.random.SeedSequence(checks.seed(seed), spawn_key=path)
    return int(sequence.generate_state(1, np.uint64)[0])

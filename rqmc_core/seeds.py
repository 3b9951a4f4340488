"""A seed from whatever NumPy takes for one, and independent seeds from that."""

import numpy as np

from rqmc_core import checks

Seed = int | np.random.Generator | np.random.SeedSequence | np.random.RandomState | None


def fixed(seed: Seed) -> int:
    """Drawn from a generator, or for None from the system. Call it once for an experiment."""
    if seed is None or isinstance(seed, np.random.Generator | np.random.SeedSequence):
        return int(np.random.default_rng(seed).integers(2**63))
    if isinstance(seed, np.random.RandomState):
        return int(seed.randint(2**63, dtype=np.uint64))
    return checks.seed(seed)


def subseed(seed: int, *path: int) -> int:
    """A seed for one part of an experiment, independent of those of its other parts."""
    sequence = np.random.SeedSequence(checks.seed(seed), spawn_key=path)
    return int(sequence.generate_state(1, np.uint64)[0])

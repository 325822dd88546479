"""What a problem draws synthetic readings with."""

import math
from random import Random

import numpy as np


def noise(rng: Random, *shape: int) -> np.ndarray:
    """Bell-shaped, with unit variance. Only `rng.random` gives the same numbers on every machine."""
    draws = [2 * (rng.random() + rng.random() + rng.random()) - 3 for _ in range(math.prod(shape))]
    return np.reshape(draws, shape)

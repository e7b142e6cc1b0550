"""The front of a set of scores, and its hypervolume."""

import math

import moocore
import numpy as np

from binpack.arrays import Flags, Floats
from binpack.model import Instance

MAXIMISE = (True, True, False)
IMBALANCE_REFERENCE = 1.0  # in half diagonals of the bin: no centre of gravity can be further off


def on_front(scores: Floats) -> Flags:
    """Which rows no other row dominates. Equal rows are all on the front, or all off it."""
    return moocore.is_nondominated(np.array(scores), maximise=MAXIMISE, keep_weakly=True)


def front_indices(scores: Floats) -> list[int]:
    """One row for each distinct non-dominated score, the fullest first.

    >>> front_indices(np.array([[1.0, 1, 0], [2, 2, 1], [1, 1, 1], [2, 2, 1]]))
    [1, 0]
    """
    distinct, first = np.unique(scores * (-1, -1, 1), axis=0, return_index=True)
    return first[on_front(distinct * (-1, -1, 1))].tolist()


def normalised(instance: Instance, scores: Floats) -> Floats:
    """Scores as shares of the bin's volume, of the most weight possible, and of the bin's half diagonal."""
    half_diagonal = math.hypot(*instance.bin.size) / 2
    return scores / (instance.bin.volume, instance.weight_ceiling or 1, half_diagonal)


def hypervolume(instance: Instance, scores: Floats) -> float:
    """The share, from 0 to 1, of all conceivable scores that these dominate.

    The reference point is fixed: no volume, no weight, and an imbalance of half the bin's diagonal.
    Weightless cargo counts as having all its weight packed. Computed exactly by moocore, in O(n log n).
    """
    shares = normalised(instance, scores)
    if not instance.weight:
        shares[:, 1] = 1
    return float(moocore.hypervolume(shares, ref=(0, 0, IMBALANCE_REFERENCE), maximise=MAXIMISE))

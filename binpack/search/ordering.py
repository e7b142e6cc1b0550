"""A stable sort for the kernels. Numba's own argsort takes seconds longer to compile."""

import numpy as np

from binpack.arrays import Floats, Ints
from binpack.compiled import kernel


@kernel
def ascending(values: Floats) -> Ints:
    """The indices that sort the values. Equal values keep their order.

    Each value's place is the number of values before it. That is O(n²), like the non-dominated sort,
    but has no branches, and so beats a merge sort at the usual population sizes.
    """
    size = len(values)
    order = np.empty(size, np.int64)
    equals_placed = np.zeros(size, np.int64)
    for index in range(size):
        value, smaller = values[index], 0
        for other in range(size):
            smaller += values[other] < value
        order[smaller + equals_placed[smaller]] = index
        equals_placed[smaller] += 1
    return order

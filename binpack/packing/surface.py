"""The free surface that a box may stand on, at any scale.

With full support there is no gap under any box, so each height is a 2D problem of its own: a box fits
where its base lies wholly on free floor or free tops. The surface is a list of patches. The floor and each
top count +1, and each base that covers them counts -1.
"""

from typing import NamedTuple

import numpy as np

from binpack.arrays import Ints
from binpack.compiled import inner_kernel, kernel

LEVEL, LEFT, FRONT, RIGHT, BACK, SIGN, NEXT = range(7)
END = -1


class Surface(NamedTuple):
    """Patches chained by the low bits of their height, so that a query visits few besides its own."""

    patches: Ints
    chains: Ints
    used: Ints  # one number: how many patches there are


@kernel
def new_surface(boxes: int) -> Surface:
    chains = 64
    while chains < boxes:
        chains *= 2
    return Surface(np.empty((2 * boxes + 1, 7), np.int64), np.empty(chains, np.int64), np.zeros(1, np.int64))


@inner_kernel
def clear(surface: Surface) -> None:
    surface.used[0] = 0
    for chain in range(len(surface.chains)):
        surface.chains[chain] = END


@inner_kernel
def add_patch(surface: Surface, x: int, y: int, z: int, length: int, width: int, sign: int) -> None:
    chain, patch = z & (len(surface.chains) - 1), surface.patches[surface.used[0]]
    patch[LEVEL], patch[SIGN], patch[NEXT] = z, sign, surface.chains[chain]
    patch[LEFT], patch[FRONT], patch[RIGHT], patch[BACK] = x, y, x + length, y + width
    surface.chains[chain] = surface.used[0]
    surface.used[0] += 1


@inner_kernel
def is_free(surface: Surface, x: int, y: int, z: int, length: int, width: int) -> bool:
    """Whether the whole rectangle is free surface."""
    free_area = 0
    index = surface.chains[z & (len(surface.chains) - 1)]
    while index != END:
        patch = surface.patches[index]
        across = max(0, min(x + length, patch[RIGHT]) - max(x, patch[LEFT]))
        along = max(0, min(y + width, patch[BACK]) - max(y, patch[FRONT]))
        free_area += across * along * patch[SIGN] * (patch[LEVEL] == z)
        index = patch[NEXT]
    return free_area == length * width


@inner_kernel
def reach(surface: Surface, x: int, y: int, z: int, axis: int) -> int:
    """How far the free surface runs from a point in a straight line, along x (axis 0) or y (axis 1)."""
    start, line = (x, y) if axis == 0 else (y, x)
    supported_to, blocked_from, grew = start, 2**62, True
    while grew:
        grew = False
        index = surface.chains[z & (len(surface.chains) - 1)]
        while index != END:
            patch = surface.patches[index]
            near, far = patch[LEFT + axis], patch[RIGHT + axis]
            if patch[LEVEL] == z and patch[FRONT - axis] <= line < patch[BACK - axis] and far > start:
                if patch[SIGN] < 0:
                    blocked_from = min(blocked_from, near)
                elif near <= supported_to < far:
                    supported_to, grew = far, True
            index = patch[NEXT]
    return max(0, min(supported_to, blocked_from) - start)

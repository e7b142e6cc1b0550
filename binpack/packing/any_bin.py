"""S-DBLF's candidate points, for a bin of any size.

Each point remembers how far the free surface reaches from it along x and y. That is an upper bound on
what fits there, so most points are refused without a look at the surface.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from binpack.arrays import Ints
from binpack.compiled import inner_kernel, kernel
from binpack.packing import surface
from binpack.packing.surface import END, Surface, new_surface

X, Y, Z, REACH_X, REACH_Y, NEXT = range(6)
NOWHERE = -1


class AnyBin(NamedTuple):
    room: tuple[int, int, int]
    free: Surface
    points: NDArray[np.int32]  # [X ... NEXT, point]
    chains: Ints  # the points by level, chained as the surface's patches are
    in_use: Ints  # one number: how many points there are


@kernel
def new_any_bin(room: tuple[int, int, int], boxes: int) -> AnyBin:
    free = new_surface(boxes)
    points = np.empty((6, 3 * boxes + 1), np.int32)
    return AnyBin(room, free, points, np.empty(len(free.chains), np.int64), np.zeros(1, np.int64))


@inner_kernel
def empty(bin_: AnyBin) -> None:
    surface.clear(bin_.free)
    surface.add_patch(bin_.free, 0, 0, 0, bin_.room[0], bin_.room[1], 1)
    for chain in range(len(bin_.chains)):
        bin_.chains[chain] = END
    bin_.in_use[0] = 0
    _add_point(bin_, 0, 0, 0)


@inner_kernel
def first_fit(bin_: AnyBin, length: int, width: int, height: int) -> tuple[int, int, int, int]:
    """The point with the lowest z, then y, then x that takes the box, and its x, y and z."""
    points, z = bin_.points, -1
    best, best_x, best_y = NOWHERE, bin_.room[0], bin_.room[1]
    while best == NOWHERE:
        z = _next_level(points, bin_.in_use[0], np.int32(length), np.int32(width), np.int32(z))
        if z + height > bin_.room[2]:
            break
        point = bin_.chains[z & (len(bin_.chains) - 1)]
        while point != END:
            x, y, _ = _position(points, point)
            may_fit = (points[Z, point] == z) & (points[REACH_X, point] >= length) & (points[REACH_Y, point] >= width)
            if may_fit and (y, x) < (best_y, best_x):
                if surface.is_free(bin_.free, x, y, z, length, width):
                    best, best_x, best_y = point, x, y
                else:
                    _measure(bin_, point)
            point = points[NEXT, point]
    return best, best_x, best_y, z


@inner_kernel
def _next_level(points: NDArray[np.int32], count: int, length: np.int32, width: np.int32, above: np.int32) -> Any:
    """The lowest level above this one with a point that may take the base. It tries eight points at a time."""
    lowest = none = np.int32(2**31 - 1)
    for point in range(count):
        z = points[Z, point]
        may_fit = (points[REACH_X, point] >= length) & (points[REACH_Y, point] >= width) & (z > above)
        lowest = min(lowest, z if may_fit else none)
    return np.int64(lowest)


@inner_kernel
def place(bin_: AnyBin, point: int, length: int, width: int, height: int, stackable: bool) -> None:
    """Put a box on a point. It uses the point up and adds three: past its length, past its width, on top."""
    points = bin_.points
    x, y, z = _position(points, point)
    points[REACH_X, point] = 0
    surface.add_patch(bin_.free, x, y, z, length, width, -1)
    _add_point(bin_, x + length, y, z)
    _add_point(bin_, x, y + width, z)
    if stackable:
        top = z + height
        surface.add_patch(bin_.free, x, y, top, length, width, 1)
        other = bin_.chains[top & (len(bin_.chains) - 1)]
        while other != END:
            # The new top may lengthen the reach of an older point on its level.
            if points[Z, other] == top and y <= points[Y, other] < y + width and points[X, other] < x + length:
                points[REACH_X, other] = bin_.room[0]
            if points[Z, other] == top and x <= points[X, other] < x + length and points[Y, other] < y + width:
                points[REACH_Y, other] = bin_.room[1]
            other = points[NEXT, other]
        _add_point(bin_, x, y, top)


@inner_kernel
def _add_point(bin_: AnyBin, x: int, y: int, z: int) -> None:
    if x < bin_.room[0] and y < bin_.room[1] and z < bin_.room[2]:
        points, point, chain = bin_.points, bin_.in_use[0], z & (len(bin_.chains) - 1)
        points[X, point], points[Y, point], points[Z, point], points[NEXT, point] = x, y, z, bin_.chains[chain]
        bin_.chains[chain] = point
        bin_.in_use[0] += 1
        _measure(bin_, point)


@inner_kernel
def _measure(bin_: AnyBin, point: int) -> None:
    x, y, z = _position(bin_.points, point)
    along_x = surface.reach(bin_.free, x, y, z, 0)
    bin_.points[REACH_X, point] = along_x
    bin_.points[REACH_Y, point] = surface.reach(bin_.free, x, y, z, 1) if along_x else 0


@inner_kernel
def _position(points: NDArray[np.int32], point: int) -> tuple[Any, Any, Any]:
    """In 64 bits, since areas are worked out from it."""
    return np.int64(points[X, point]), np.int64(points[Y, point]), np.int64(points[Z, point])

"""S-DBLF's candidate points, for a bin of any size.

Each point remembers how far the free surface reaches from it along x and y. That is an upper bound on
what fits there, so most points are refused without a look at the surface.
"""

from typing import NamedTuple

import numpy as np

from binpack.arrays import Ints
from binpack.compiled import inner_kernel, kernel
from binpack.packing import surface
from binpack.packing.surface import Surface, new_surface

X, Y, Z, REACH_X, REACH_Y = range(5)
NOWHERE = -1


class AnyBin(NamedTuple):
    room: tuple[int, int, int]
    free: Surface
    points: Ints  # [X ... REACH_Y, point], in no order
    in_use: Ints  # one number: how many points there are


@kernel
def new_any_bin(room: tuple[int, int, int], boxes: int) -> AnyBin:
    return AnyBin(room, new_surface(boxes), np.empty((5, 2 * boxes + 2), np.int64), np.zeros(1, np.int64))


@inner_kernel
def empty(bin_: AnyBin) -> None:
    surface.clear(bin_.free)
    surface.add_patch(bin_.free, 0, 0, 0, bin_.room[0], bin_.room[1], 1)
    bin_.in_use[0] = 0
    _add_point(bin_, 0, 0, 0)


@inner_kernel
def first_fit(bin_: AnyBin, length: int, width: int, height: int) -> tuple[int, int, int, int]:
    """The point with the lowest z, then y, then x that takes the box, and its x, y and z."""
    points = bin_.points
    best, best_x, best_y, best_z = NOWHERE, bin_.room[0], bin_.room[1], bin_.room[2] - height
    for point in range(bin_.in_use[0]):
        x, y, z = points[X, point], points[Y, point], points[Z, point]
        may_fit = (points[REACH_X, point] >= length) & (points[REACH_Y, point] >= width) & (z <= best_z)
        if may_fit and (z, y, x) < (best_z, best_y, best_x):
            if surface.is_free(bin_.free, x, y, z, length, width):
                best, best_x, best_y, best_z = point, x, y, z
            else:
                _measure(bin_, point)
    return best, best_x, best_y, best_z


@inner_kernel
def place(bin_: AnyBin, point: int, length: int, width: int, height: int, stackable: bool) -> None:
    """Put a box on a point. It uses the point up and adds three: past its length, past its width, on top."""
    points = bin_.points
    x, y, z = points[X, point], points[Y, point], points[Z, point]
    bin_.in_use[0] -= 1
    for column in range(len(points)):
        points[column, point] = points[column, bin_.in_use[0]]
    surface.add_patch(bin_.free, x, y, z, length, width, -1)
    _add_point(bin_, x + length, y, z)
    _add_point(bin_, x, y + width, z)
    if stackable:
        top = z + height
        surface.add_patch(bin_.free, x, y, top, length, width, 1)
        for other in range(bin_.in_use[0]):
            # The new top may lengthen the reach of an older point on its level.
            if points[Z, other] == top:
                if y <= points[Y, other] < y + width:
                    points[REACH_X, other] = bin_.room[0]
                if x <= points[X, other] < x + length:
                    points[REACH_Y, other] = bin_.room[1]
        _add_point(bin_, x, y, top)


@inner_kernel
def _add_point(bin_: AnyBin, x: int, y: int, z: int) -> None:
    if x < bin_.room[0] and y < bin_.room[1] and z < bin_.room[2]:
        point = bin_.in_use[0]
        bin_.points[X, point], bin_.points[Y, point], bin_.points[Z, point] = x, y, z
        bin_.in_use[0] += 1
        _measure(bin_, point)


@inner_kernel
def _measure(bin_: AnyBin, point: int) -> None:
    x, y, z = bin_.points[X, point], bin_.points[Y, point], bin_.points[Z, point]
    along_x = surface.reach(bin_.free, x, y, z, 0)
    bin_.points[REACH_X, point] = along_x
    bin_.points[REACH_Y, point] = surface.reach(bin_.free, x, y, z, 1) if along_x else 0

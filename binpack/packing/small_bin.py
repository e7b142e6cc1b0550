"""The three operations of `any_bin`, several times faster, for bins up to 63 steps a side. Read that first.

The free surface is one bit for each cell, so a row of it is one integer. A point is two 32-bit integers,
which lets the processor try eight points in one instruction:

    key     z | y | x | slot           The smallest key is the deepest, bottom, left point.
    reach   1 up | 1 along y | 1 along x

Subtracting a box's three sides from `reach` at once leaves each guard bit 1 only if that side fits.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from binpack.arrays import Ints
from binpack.compiled import inner_kernel, kernel, trailing_zeros
from binpack.packing.any_bin import NOWHERE

MAX_SIDE = 63
KEY_X, KEY_Y, KEY_Z = 13, 19, 25  # where each field of a key starts
MAX_SLOT = (1 << KEY_X) - 1
NO_KEY = 2**31 - 1
REACH_Y, REACH_UP = 7, 14
GUARDS = 64 | 64 << REACH_Y | 64 << REACH_UP
BATCH = 32  # Loops over whole batches of points compile to vector instructions with no slow remainder.


class SmallBin(NamedTuple):
    room: tuple[int, int, int]
    free: Ints  # bit x of [z, y] is 1 where a box may stand; an extra row of zeros ends each level
    keys: NDArray[np.int32]
    reaches: NDArray[np.int32]
    in_use: Ints  # one number: how many points there are


@inner_kernel
def is_small(room: tuple[int, int, int], boxes: int) -> bool:
    return max(room[0], room[1], room[2]) <= MAX_SIDE and 2 * boxes < MAX_SLOT


@kernel
def new_small_bin(room: tuple[int, int, int], boxes: int) -> SmallBin:
    free = np.empty((min(room[2], MAX_SIDE) + 1, min(room[1], MAX_SIDE) + 1), np.int64)
    slots = 2 * boxes + 1 + BATCH
    return SmallBin(room, free, np.empty(slots, np.int32), np.empty(slots, np.int32), np.zeros(1, np.int64))


@inner_kernel
def empty(bin_: SmallBin) -> None:
    for z in range(bin_.free.shape[0]):
        for y in range(bin_.free.shape[1]):
            bin_.free[z, y] = 0
    for y in range(bin_.room[1]):
        bin_.free[0, y] = _bits(0, bin_.room[0])
    for slot in range(len(bin_.keys)):
        bin_.keys[slot], bin_.reaches[slot] = NO_KEY, GUARDS
    bin_.in_use[0] = 1
    _set_point(bin_, 0, 0, 0, 0)


@inner_kernel
def first_fit(bin_: SmallBin, length: int, width: int, height: int) -> tuple[int, int, int, int]:
    """The point with the lowest z, then y, then x that takes the box, and its x, y and z."""
    sides = np.int32(length | width << REACH_Y | height << REACH_UP)
    refused = np.int32(-1)
    while True:
        best = np.int32(NO_KEY)
        for slot in range(_slots_to_scan(bin_)):
            key = bin_.keys[slot]
            may_fit = np.int32((bin_.reaches[slot] - sides) & GUARDS) == np.int32(GUARDS)
            best = min(best, key if may_fit & (key > refused) else np.int32(NO_KEY))
        if best == NO_KEY:
            return NOWHERE, 0, 0, 0
        slot, x, y, z = _unpack(int(best))
        base = still_free = _bits(x, length)
        for row in range(width):
            still_free &= bin_.free[_index(z), _index(y + row)]
        if still_free == base:
            return slot, x, y, z
        _set_point(bin_, slot, x, y, z)  # Its reach was out of date, or a corner is blocked.
        refused = best


@inner_kernel
def place(bin_: SmallBin, point: int, length: int, width: int, height: int, stackable: bool) -> None:
    """Put a box on a point. It uses the point up and adds three: past its length, past its width, on top."""
    _, x, y, z = _unpack(int(bin_.keys[point]))
    base, top = _bits(x, length), z + height
    for row in range(width):
        bin_.free[_index(z), _index(y + row)] ^= base
        bin_.free[_index(top), _index(y + row)] |= base if stackable else 0
    # The new top may lengthen the reach of older points on its level: assume that it runs to the walls.
    to_walls = GUARDS | bin_.room[0] | bin_.room[1] << REACH_Y | (bin_.room[2] - top) << REACH_UP
    for slot in range(_slots_to_scan(bin_)):
        key = bin_.keys[slot]
        hoped = np.int32(to_walls - (key >> KEY_X & MAX_SIDE) - ((key >> KEY_Y & MAX_SIDE) << REACH_Y))
        on_level = (np.int32(key >> KEY_Z) == np.int32(top)) & (key != np.int32(NO_KEY))
        bin_.reaches[slot] = hoped if on_level else bin_.reaches[slot]
    _set_point(bin_, point, x, y, top)
    _set_point(bin_, bin_.in_use[0], x + length, y, z)
    bin_.in_use[0] += x + length < bin_.room[0]  # A point on the wall is overwritten by the next.
    _set_point(bin_, bin_.in_use[0], x, y + width, z)
    bin_.in_use[0] += y + width < bin_.room[1]


@inner_kernel
def _set_point(bin_: SmallBin, slot: int, x: int, y: int, z: int) -> None:
    along_x = trailing_zeros(~(bin_.free[_index(z), _index(y)] >> x))
    along_y = 0
    while bin_.free[_index(z), _index(y + along_y)] >> x & 1:
        along_y += 1
    bin_.keys[_index(slot)] = z << KEY_Z | y << KEY_Y | x << KEY_X | slot
    bin_.reaches[_index(slot)] = GUARDS | along_x | along_y << REACH_Y | (bin_.room[2] - z) << REACH_UP


@inner_kernel
def _unpack(key: int) -> tuple[int, int, int, int]:
    return key & MAX_SLOT, key >> KEY_X & MAX_SIDE, key >> KEY_Y & MAX_SIDE, key >> KEY_Z


@inner_kernel
def _slots_to_scan(bin_: SmallBin) -> int:
    return (bin_.in_use[0] + BATCH - 1) & -BATCH


@inner_kernel
def _bits(first: int, count: int) -> int:
    return ((1 << count) - 1) << first


@inner_kernel
def _index(value: int) -> np.uint64:
    """An unsigned index spares Numba the test for counting from the end."""
    return np.uint64(value)

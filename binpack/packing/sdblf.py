"""S-DBLF (section 2.1.4, Figure 2): from a chromosome to placements."""

from typing import NamedTuple

import numpy as np

from binpack.arrays import Flags, Floats, Genes, Ints
from binpack.compiled import kernel, lean_kernel
from binpack.packing import any_bin, small_bin
from binpack.packing.any_bin import NOWHERE, AnyBin, new_any_bin
from binpack.packing.cargo import HEIGHT, KIND, LENGTH, WIDTH, Cargo, X, Y, Z
from binpack.packing.objectives import objectives
from binpack.packing.small_bin import SmallBin, is_small, new_small_bin

ORDER, ROTATION = 0, 1  # the two rows of a chromosome


class Packer(NamedTuple):
    """Working memory, made once and used for many chromosomes by one thread."""

    stop_at_misfit: bool
    use_small: bool
    small: SmallBin
    any: AnyBin
    rows: Ints
    halt: Flags  # once another thread sets this, `sdblf` gives up on its chromosome


@kernel
def new_packer(cargo: Cargo, stop_at_misfit: bool) -> Packer:
    room, boxes = cargo.room, len(cargo.kind_of)
    rows = np.empty((boxes, 7), np.int64)
    return Packer(
        stop_at_misfit,
        is_small(room, boxes),
        new_small_bin(room, boxes),
        new_any_bin(room, boxes),
        rows,
        np.zeros(1, np.bool_),
    )


@lean_kernel
def sdblf(cargo: Cargo, chromosome: Genes, packer: Packer, scores: Floats) -> int:
    """Put each box in turn on the first point that takes it, and say how many were packed.

    The placements go to `packer.rows`, and the three objectives to `scores`.
    """
    if packer.use_small:
        small_bin.empty(packer.small)
    else:
        any_bin.empty(packer.any)
    packed = load = 0
    for gene in range(chromosome.shape[1]):
        if packer.halt[0]:
            break
        kind = cargo.kind_of[chromosome[ORDER, gene]]
        if not cargo.can_fit[kind]:
            continue
        size = cargo.size[kind, chromosome[ROTATION, gene]]
        length, width, height = size[0], size[1], size[2]
        point, x, y, z = NOWHERE, 0, 0, 0
        within_walls = length <= cargo.room[0] and width <= cargo.room[1] and height <= cargo.room[2]
        if within_walls and load + cargo.weight[kind] <= cargo.payload:
            if packer.use_small:
                point, x, y, z = small_bin.first_fit(packer.small, length, width, height)
            else:
                point, x, y, z = any_bin.first_fit(packer.any, length, width, height)
        if point == NOWHERE:
            if packer.stop_at_misfit:
                break
            continue
        if packer.use_small:
            small_bin.place(packer.small, point, length, width, height, cargo.stackable[kind])
        else:
            any_bin.place(packer.any, point, length, width, height, cargo.stackable[kind])
        row = packer.rows[packed]
        row[KIND], row[X], row[Y], row[Z] = kind, x, y, z
        row[LENGTH], row[WIDTH], row[HEIGHT] = length, width, height
        packed += 1
        load += cargo.weight[kind]
    scores[0], scores[1], scores[2] = objectives(cargo, packer.rows[:packed])
    return packed

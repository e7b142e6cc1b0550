"""Children. A chromosome is a list of placed bricks.

Variation only proposes a list. The packer keeps what still stands and fills up the rest, so every child is
valid, and has no room for another box.
"""

import math
from typing import NamedTuple

from binpack.arrays import Flags, Floats, Ints
from binpack.compiled import copy, inner_kernel, lean_kernel
from binpack.packing.cargo import HEIGHT, LENGTH, X, Z
from binpack.search.enhanced.balance import TRADE_WINDOW, slid_objectives, trade_places
from binpack.search.enhanced.catalogue import BRICKS, EVERY_BLOCK, Catalogue
from binpack.search.enhanced.greedy import Shortlist, Taste, fill, next_moves
from binpack.search.enhanced.load import (
    PLACED,
    SPACES,
    WORK,
    Load,
    base_of,
    copy_rows,
    rebuild,
    set_floor,
    unbundle,
)
from binpack.search.enhanced.spaces import LEFT, RIGHT, cover

KEEP, CLEAR, MIRROR, CROSS, SHAKE = range(5)
CHILD, OPERATOR = 0, 1  # A row of `births` is the child's slot, the operator, and the two parents' slots.
DRAWS_PER_CHILD = 10


class Pool(NamedTuple):
    """Slots that each hold one load."""

    bricks: Ints
    counts: Ints
    scores: Floats
    slides: Floats


@lean_kernel
def breed(
    catalogue: Catalogue,
    pool: Pool,
    births: Ints,
    draws: Floats,
    load: Load,
    best: Shortlist,
    halt: Flags,
) -> int:
    """Make children until the work is spent, and say how many. KEEP only finishes a load, and is always done."""
    for birth in range(len(births)):
        if births[birth, OPERATOR] != KEEP and (halt[0] or load.totals[WORK] >= 0):
            return birth
        child, operator, first, second = births[birth]
        bricks, draw = pool.bricks[child], draws[birth]
        parent, other_parent = pool.bricks[first, : pool.counts[first]], pool.bricks[second, : pool.counts[second]]
        taste = _random_taste(draw, _top(parent) / catalogue.room[2])
        count = _vary(catalogue.room, operator, parent, other_parent, draw, bricks)

        # A second pass fills what the first overlooks: ledges inside bundles, and the room above a lowered lid.
        for block_range in range(EVERY_BLOCK, BRICKS - 1, -1):
            rebuild(catalogue, load, bricks[:count], block_range, True)
            fill(catalogue, load, taste, best, True, halt)
            count = unbundle(catalogue.blocks, catalogue.parts, load.rows[: load.totals[PLACED]], bricks)
            if halt[0] or (count == load.totals[PLACED] and taste.lid == 1):
                break
            taste = Taste(taste.both_ends, taste.both_sides, 1.0, taste.density, taste.noise, taste.salt)

        bricks = bricks[:count]
        _sort_by_height(bricks, load.rows)
        trade_places(catalogue, bricks)
        _sort_by_height(bricks, load.rows)
        load.totals[WORK] += count * (100 + 3 * min(count, TRADE_WINDOW))
        volume, weight, imbalance, x, y = slid_objectives(catalogue, bricks, True)
        if (x or y) and _sliding_makes_room(catalogue, load, bricks, (x, y), taste, best):
            volume, weight, imbalance, x, y = slid_objectives(catalogue, bricks, False)
        pool.counts[child], pool.slides[child, 0], pool.slides[child, 1] = count, x, y
        pool.scores[child, 0], pool.scores[child, 1], pool.scores[child, 2] = volume, weight, imbalance
    return len(births)


@inner_kernel
def _vary(room: tuple[int, int, int], operator: int, parent: Ints, other: Ints, draw: Floats, child: Ints) -> int:
    """Write the proposal to `child`, and say how many bricks it has."""
    copy_rows(parent, child)
    if operator == CROSS:
        return _cross(room, child, len(parent), other, draw)
    if operator == MIRROR:
        _mirror_a_pile(child[: len(parent)], draw)
    elif operator != KEEP and len(parent):
        return _clear_a_region(child[: len(parent)], draw, 3.0 if operator == SHAKE else 1.0)
    return len(parent)


@inner_kernel
def _random_taste(draw: Floats, height_used: float) -> Taste:
    """Draws of one half give the plain taste. Some children stay as low as their parent, or lower."""
    density, noise = 4 * (2 * draw[2] - 1) ** 3, 3 * abs(draw[3] - 0.5)
    lid = 1.0 if draw[9] < 0.7 or not height_used else height_used * min(1, 1.75 - draw[9])
    return Taste(draw[0] < 0.6, draw[1] < 0.6, lid, density, noise, int(draw[4] * 2**24))


@inner_kernel
def _top(bricks: Ints) -> int:
    top = 0
    for row in bricks:
        top = max(top, row[Z] + row[HEIGHT])
    return top


@inner_kernel
def _clear_a_region(bricks: Ints, draw: Floats, extent: float) -> int:
    """Take out one brick and those around it. What they carried will not stand, and goes too."""
    centre = bricks[int(math.sqrt(draw[5]) * len(bricks))]  # Higher bricks are cheaper to disturb.
    left, front, right, back = base_of(centre)
    margin_x = (right - left) * extent * max(0.0, 1.5 * draw[6] - 0.5)
    margin_y = (back - front) * extent * max(0.0, 1.5 * draw[7] - 0.5)
    z, kept = centre[Z], 0
    for row in bricks:
        x1, y1, x2, y2 = base_of(row)
        inside = x1 < right + margin_x and x2 > left - margin_x and y1 < back + margin_y and y2 > front - margin_y
        if not inside or row[Z] + row[HEIGHT] <= z:
            copy(row, bricks[kept])
            kept += 1
    return kept


@inner_kernel
def _mirror_a_pile(bricks: Ints, draw: Floats) -> None:
    """Mirror a pile within its outline: one brick, and all from its level up that reach into the outline."""
    seed = bricks[int(draw[5] * len(bricks))]
    z, outline, axis = seed[Z], base_of(seed), int(2 * draw[6])
    # Reaching one step further sometimes takes in the neighbouring piles.
    outline = (outline[0], outline[1], outline[2] + int(draw[7] < 0.3), outline[3] + int(draw[8] < 0.3))
    grown, pile = True, base_of(seed)
    while grown:
        grown = False
        for row in bricks:
            x1, y1, x2, y2 = base_of(row)
            if row[Z] >= z and x1 < outline[2] and x2 > outline[0] and y1 < outline[3] and y2 > outline[1]:
                wider = (min(x1, pile[0]), min(y1, pile[1]), max(x2, pile[2]), max(y2, pile[3]))
                if wider != pile:
                    pile, grown = wider, True
        if grown:
            outline = pile
    for row in bricks:
        x1, y1, x2, y2 = base_of(row)
        if row[Z] >= z and x1 >= pile[0] and x2 <= pile[2] and y1 >= pile[1] and y2 <= pile[3]:
            row[X + axis] = pile[axis] + pile[2 + axis] - row[X + axis] - row[LENGTH + axis]


@inner_kernel
def _cross(room: tuple[int, int, int], bricks: Ints, count: int, other: Ints, draw: Floats) -> int:
    """The first parent's bricks on one side of an upright cut, then the second parent's on the other."""
    axis, side = int(draw[5] * (room[0] + room[1]) >= room[0]), draw[6] < 0.5
    cut, kept = draw[7] * room[axis], 0
    for parent, its_side in ((bricks[:count], side), (other, not side)):
        for row in parent:
            if (row[X + axis] + row[LENGTH + axis] / 2 < cut) == its_side and kept < len(bricks):
                copy(row, bricks[kept])
                kept += 1
    return kept


@inner_kernel
def _sort_by_height(bricks: Ints, spare: Ints) -> None:
    """Insertion sort, as the rows are nearly in order. Lowest first is always a possible loading order."""
    for unsorted in range(1, len(bricks)):
        place = unsorted
        copy(bricks[unsorted], spare[0])
        while place and bricks[place - 1, Z] > spare[0, Z]:
            copy(bricks[place - 1], bricks[place])
            place -= 1
        copy(spare[0], bricks[place])


@inner_kernel
def _sliding_makes_room(
    catalogue: Catalogue, load: Load, bricks: Ints, slide: tuple[float, float], taste: Taste, best: Shortlist
) -> bool:
    """Whether a box that was left out would fit on the floor behind the slid load."""
    # The load stays where it is, and the walls move the other way.
    left, front = math.ceil(-slide[0] - 1e-6), math.ceil(-slide[1] - 1e-6)
    right = math.floor(2 * catalogue.middle[0] - slide[0] + 1e-6)
    back = math.floor(2 * catalogue.middle[1] - slide[1] + 1e-6)
    set_floor(load, (left, front, right, back))
    for row in bricks:
        if row[Z] == 0:
            load.totals[SPACES] = cover(load.spaces, load.totals[SPACES], base_of(row), row[Z], 1)
    for space in load.spaces[: load.totals[SPACES]]:
        for axis, walls in enumerate(((left, right), (front, back))):
            if (space[LEFT + axis], space[RIGHT + axis]) == walls:  # It loses nothing to the grid.
                space[LEFT + axis], space[RIGHT + axis] = 0, catalogue.room[axis]
    load.totals[PLACED] = 0
    return next_moves(catalogue, load, taste, best) > 0

"""The beam searches that feed the population, each after another part of the front.

A beam never looks at the population. So it can work ahead in a thread of its own, and the population
still gets the same loads in the same generations on any number of cores.
"""

import math
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from binpack.arrays import Flags, Ints
from binpack.packing.cargo import Cargo
from binpack.search.enhanced.beam import Aim, Beam
from binpack.search.enhanced.catalogue import Catalogue
from binpack.search.enhanced.greedy import Taste

BEAM_WORK = 1_200_000  # for each beam, in each generation
FULL_WORK_BOXES = 50  # smaller instances get less
SLICES_AHEAD = 6
# Against a binful of volume: the worth of a full weight and of half a diagonal of imbalance.
AIMS = [(0.02, 0.3, 0.0), (0.3, 1.0, 0.3)]


class Scouts:
    def __init__(self, cargo: Cargo, catalogue: Catalogue, halt: Flags, in_threads: bool) -> None:
        work = BEAM_WORK * min(len(cargo.kind_of), FULL_WORK_BOXES) // FULL_WORK_BOXES
        beams = [Beam(catalogue, aim, halt).slices(work) for aim in _aims(cargo)]
        self._beams = [_ahead(beam) for beam in beams] if in_threads else beams

    def __len__(self) -> int:
        return len(self._beams)

    def next_loads(self) -> list[Ints]:
        """The bricks of the best load that each beam met in its next slice of work."""
        return [bricks for beam in self._beams if (bricks := next(beam)) is not None]


def _ahead(slices: Iterator[Ints | None]) -> Iterator[Ints | None]:
    thread = ThreadPoolExecutor(1, "binpack-beam")  # It ends when this generator is dropped.
    coming = deque(thread.submit(next, slices) for _ in range(SLICES_AHEAD))
    while True:
        coming.append(thread.submit(next, slices))
        yield coming.popleft().result()


def _aims(cargo: Cargo) -> list[Aim]:
    volumes = cargo.size[:, 0].prod(axis=1, dtype=float) * cargo.quantity * cargo.can_fit
    weight = float((cargo.weight * cargo.quantity * cargo.can_fit).sum())
    # The share of the cargo that the bin's walls let in, and the share that its payload limit does.
    by_volume, by_weight = min(1, math.prod(cargo.room) / volumes.sum()), cargo.payload / max(weight, 1)
    full_volume, full_weight = volumes.sum() * by_volume, max(1, weight * min(by_volume, by_weight))
    half_diagonal = math.hypot(*cargo.room) / 2
    aims = []
    for weight_worth, balance_worth, density in AIMS:
        if by_weight < by_volume and weight:  # The limit binds, so volume is won with light boxes.
            density -= 3 * (not aims)
        aims.append(Aim((1 / full_volume, weight_worth / full_weight, balance_worth / half_diagonal), Taste(density=density)))
    return aims

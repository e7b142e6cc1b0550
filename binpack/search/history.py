"""A history of bounded size: evenly spaced generations from 0 on."""

from binpack.arrays import Floats

MAX_POINTS = 60_000  # every generation of a default run
MAX_SNAPSHOTS = 600


class History:
    def __init__(self, population: int) -> None:
        self._capacity = min(MAX_SNAPSHOTS, MAX_POINTS // population)
        self._stride = 1
        self.kept: list[tuple[int, Floats]] = []

    def record(self, generation: int, scores: Floats) -> None:
        if generation % self._stride == 0:
            self.kept.append((generation, scores.copy()))
        if len(self.kept) > self._capacity:
            self.kept, self._stride = self.kept[::2], self._stride * 2

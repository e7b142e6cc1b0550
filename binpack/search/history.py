"""A history of bounded size: evenly spaced generations, and always the latest."""

from binpack.arrays import Floats
from binpack.model import Snapshot

MAX_POINTS = 60_000  # every generation of a default run
MAX_SNAPSHOTS = 600


class History:
    def __init__(self, population: int) -> None:
        self._capacity = min(MAX_SNAPSHOTS, MAX_POINTS // population)
        self._stride = 1
        self._kept: list[Snapshot] = []

    def record(self, generation: int, scores: Floats) -> None:
        if generation % self._stride == 0:
            self._kept.append(Snapshot(generation, scores))
        if len(self._kept) > self._capacity:
            self._kept, self._stride = self._kept[::2], self._stride * 2

    def ending_with(self, last: Snapshot) -> tuple[Snapshot, ...]:
        return (*(snapshot for snapshot in self._kept if snapshot.generation < last.generation), last)

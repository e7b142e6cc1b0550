"""S-DBLF in plain Python, straight from the paper's Figure 2: the reference for tests and timings."""

import math
from collections.abc import Sequence

from binpack.model import Instance
from binpack.model.values import TICKS_PER_UNIT, ticks

Row = tuple[int, int, int, int, int, int, int]  # box, x, y, z, length, width, height, in thousandths


class PlainPacker:
    def __init__(self, instance: Instance, stop_at_misfit: bool = False) -> None:
        self.stop_at_misfit = stop_at_misfit
        self.room = [ticks(side) for side in instance.bin.size]
        self.payload = ticks(instance.weight_ceiling)
        self.kinds = [kind for kind, box in enumerate(instance.boxes) for _ in range(box.quantity)]
        self.sizes = [[[ticks(side) for side in size] for size in box.orientations] for box in instance.boxes]
        self.weights = [ticks(box.weight) for box in instance.boxes]
        self.stackable = [box.stackable for box in instance.boxes]
        self.never_fit = instance.never_fit

    def pack(self, order: Sequence[int], rotation: Sequence[int]) -> list[Row]:
        placed: list[Row] = []
        points = [(0, 0, 0)]  # z, y, x
        load = 0
        for single, turn in zip(order, rotation, strict=True):
            kind = self.kinds[single]
            if kind in self.never_fit:
                continue
            length, width, height = self.sizes[kind][turn]
            points.sort()
            for z, y, x in points if load + self.weights[kind] <= self.payload else []:
                if self.fits(placed, x, y, z, length, width, height):
                    placed.append((kind, x, y, z, length, width, height))
                    load += self.weights[kind]
                    points.remove((z, y, x))
                    points += [(z, y, x + length), (z, y + width, x), (z + height, y, x)]
                    break
            else:
                if self.stop_at_misfit:
                    break
        return placed

    def fits(self, placed: list[Row], x: int, y: int, z: int, length: int, width: int, height: int) -> bool:
        if x + length > self.room[0] or y + width > self.room[1] or z + height > self.room[2]:
            return False
        carried = 0
        for kind, left, front, bottom, long, wide, high in placed:
            if x < left + long and left < x + length and y < front + wide and front < y + width:
                if z < bottom + high and bottom < z + height:
                    return False
                if bottom + high == z and self.stackable[kind]:
                    across = min(x + length, left + long) - max(x, left)
                    carried += across * (min(y + width, front + wide) - max(y, front))
        return z == 0 or carried == length * width

    def scores(self, placed: list[Row]) -> tuple[float, float, float]:
        volumes = [row[4] * row[5] * row[6] for row in placed]
        weights = [self.weights[row[0]] for row in placed]
        masses = weights if any(weights) else volumes
        centre = [
            sum(mass * (row[axis] + row[axis + 3] / 2) for mass, row in zip(masses, placed, strict=True)) / sum(masses)
            for axis in (1, 2, 3)
        ]
        target = (self.room[0] / 2, self.room[1] / 2, max(row[3] + row[6] for row in placed) / 2)
        unit = TICKS_PER_UNIT
        return sum(volumes) / unit**3, sum(weights) / unit, math.dist(centre, target) / unit

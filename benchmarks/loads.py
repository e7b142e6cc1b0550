"""Seeded container loads in the style of the public BR benchmarks, for tuning and for scale."""

import numpy as np

from binpack.model import SIDES, Bin, Box, Instance

CONTAINER = Bin(587, 233, 220)


def container_load(kinds: int, seed: int, bin_: Bin = CONTAINER, mixed_density: bool = False) -> Instance:
    """Just about one binful of boxes with sides of 20 to 120 cm. A box may stand on any stable face."""
    random = np.random.default_rng([kinds, seed])
    sizes = random.integers((30, 25, 20), (121, 101, 81), size=(kinds, 3))
    volumes = sizes.prod(axis=1)
    picks = random.integers(kinds, size=int(bin_.volume / volumes.min()))
    picks = picks[volumes.sum() + np.cumsum(volumes[picks]) <= bin_.volume]
    quantities = 1 + np.bincount(picks, minlength=kinds)
    densities = np.exp(random.uniform(np.log(50), np.log(800), kinds)) if mixed_density else np.full(kinds, 250)
    boxes = []
    for kind, (length, width, height) in enumerate(sizes.tolist()):
        sides = dict(zip(SIDES, (length, width, height), strict=True))
        vertical = tuple(name for name, side in sides.items() if side < 2 * min(sides.values()))
        weight = round(float(volumes[kind] * densities[kind]) / 1e6, 3)
        boxes.append(Box(f"Kind {kind + 1}", length, width, height, weight, int(quantities[kind]), vertical))
    return Instance(bin_, tuple(boxes), f"{kinds} kinds, seed {seed}", "cm", "kg")

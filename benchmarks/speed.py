"""The paper method against plain Python and against pymoo, as ratios within one run."""

import statistics
import time
from typing import Any

import click
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.optimize import minimize

import binpack
from benchmarks.plain_sdblf import PlainPacker
from binpack.model import Chromosome
from binpack.packing.cargo import to_cargo
from binpack.packing.decoding import pack
from binpack.packing.sdblf import new_packer, sdblf
from binpack.search.variation import pmx

POPULATION, GENERATIONS = 100, 500
DECODES = POPULATION * (GENERATIONS + 1)
SAMPLE = 200


def random_genes(random: np.random.Generator, count: int, boxes: int) -> Any:
    return np.array([[random.permutation(boxes), random.integers(2, size=boxes)] for _ in range(count)], dtype=np.int16)


def plain_python_seconds(instance: binpack.Instance, random: np.random.Generator) -> float:
    """For 50,100 decodes, from a sample of them. The two packers must agree."""
    plain = PlainPacker(instance)
    chromosomes = [Chromosome(*genes) for genes in random_genes(random, SAMPLE, instance.count).tolist()]
    began = time.perf_counter()
    scores = [plain.scores(plain.pack(*chromosome)) for chromosome in chromosomes]
    seconds = time.perf_counter() - began
    assert np.allclose(scores, [pack(instance, chromosome).scores for chromosome in chromosomes])
    return seconds * DECODES / SAMPLE


def pymoo_seconds(instance: binpack.Instance) -> float:
    """pymoo's NSGA-II with binpack's decoder and PMX, both compiled."""
    import numba

    cargo, boxes, random = to_cargo(instance), instance.count, np.random.default_rng(1)
    packer, scratch, cross = new_packer(cargo, False), np.empty(boxes, np.int64), numba.njit(pmx)

    def as_genes(rows: Any) -> Any:
        return np.ascontiguousarray(rows, dtype=np.int16).reshape(*rows.shape[:-1], 2, boxes)

    class Packing(Problem):
        def _evaluate(self, rows: Any, out: Any, *_: Any, **__: Any) -> None:
            scores = np.empty((len(rows), 3))
            for genes, own in zip(as_genes(rows), scores, strict=True):
                sdblf(cargo, genes, packer, own)
            out["F"] = scores * (-1, -1, 1)

    class Pmx(Crossover):
        def _do(self, problem: Any, parents: Any, *_: Any, **__: Any) -> Any:
            firsts, seconds = as_genes(parents)
            children, cuts = np.empty_like(firsts), np.sort(random.integers(boxes + 1, size=(len(firsts), 2)))
            for first, second, (start, end), child in zip(firsts, seconds, cuts, children, strict=True):
                cross(first, second, start, end, child, scratch)
            return children.reshape(1, len(children), -1)

    class SwapOrFlip(Mutation):
        def _do(self, problem: Any, rows: Any, *_: Any, **__: Any) -> Any:
            children = as_genes(rows)
            for child in np.flatnonzero(random.random(len(rows)) < 0.1):
                places = random.integers(boxes, size=2)
                if random.random() < 0.5:
                    children[child][:, places] = children[child][:, places[::-1]]
                else:
                    children[child, 1, places[0]] ^= 1
            return children.reshape(len(rows), -1)

    def run(generations: int) -> float:
        start = random_genes(random, POPULATION, boxes).reshape(POPULATION, -1)
        operators = {"crossover": Pmx(2, 1, prob=1.0), "mutation": SwapOrFlip(), "eliminate_duplicates": False}
        began = time.perf_counter()
        algorithm = NSGA2(POPULATION, sampling=start, **operators)
        minimize(Packing(n_var=2 * boxes, n_obj=3), algorithm, ("n_gen", generations + 1), seed=1, copy_algorithm=False)
        return time.perf_counter() - began

    run(1)
    return run(GENERATIONS)


@click.command()
@click.option("--seeds", default=10)
def main(seeds: int) -> None:
    print("| Class 4 | binpack | Plain Python, 50,100 decodes | Ratio (lowest to highest) | pymoo | Ratio |")
    binpack.solve(binpack.generate(), binpack.Settings(generations=1))
    for scenario in ("50-small", "100-big"):
        ours, plain = [], []
        for seed in range(1, seeds + 1):  # Turn about, so that a busy moment slows both.
            instance = binpack.generate(4, scenario, seed)
            plain.append(plain_python_seconds(instance, np.random.default_rng(seed)))
            began = time.perf_counter()
            binpack.solve(instance, binpack.Settings(seed=seed))
            ours.append(time.perf_counter() - began)
        ratios, usual = np.divide(plain, ours), statistics.median(ours)
        rival = pymoo_seconds(binpack.generate(4, scenario))
        print(
            f"| {scenario} | {usual:.2f} s | {statistics.median(plain):.0f} s | {np.median(ratios):.0f}× "
            f"({ratios.min():.0f} to {ratios.max():.0f}) | {rival:.1f} s | {rival / usual:.0f}× |"
        )


if __name__ == "__main__":
    main()

"""What a study covers: every combination of its lists, for each seed."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields
from typing import Any

from binpack.classes import BIN_SHAPES, CLASSES, SCENARIOS, generate
from binpack.errors import InputError, shown
from binpack.limits import MAX_SEED, MAX_STUDY_RUNS
from binpack.model import METHODS, Instance, Settings
from binpack.model.values import keep, one_of, whole_number

# The paper gives only part of its grid. This one has its five generation counts and its best values.
SWEEP: dict[str, Any] = {
    "populations": (20, 50, 100),
    "generations": (100, 200, 300, 400, 500),
    "mutations": (0.01, 0.05, 0.1),
}


@dataclass(frozen=True, order=True)
class Case:
    """One run of a study. The seed makes the instance and drives the search."""

    box_class: int
    scenario: str
    shape: str
    method: str
    population: int
    mutation: float
    misfit: str
    seed: int
    generations: int

    def instance(self) -> Instance:
        return generate(self.box_class, self.scenario, self.seed, shape=self.shape)

    def settings(self) -> Settings:
        return Settings(**{field.name: getattr(self, field.name) for field in fields(self)[3:]})

    @property
    def file_stem(self) -> str:
        return "class{}_{}_{}_{}_p{}_m{}_{}_seed{}_g{}".format(*astuple(self))


@dataclass(frozen=True, kw_only=True)
class Study:
    """The seeds are `seed`, `seed` + 1 and so on, so all settings meet the same instances."""

    classes: tuple[int, ...] = tuple(CLASSES)
    scenarios: tuple[str, ...] = tuple(SCENARIOS)
    shapes: tuple[str, ...] = ("cube",)
    methods: tuple[str, ...] = ("paper",)
    populations: tuple[int, ...] = (100,)
    mutations: tuple[float, ...] = (0.1,)
    misfits: tuple[str, ...] = ("skip",)
    generations: tuple[int, ...] = (500,)
    repeats: int = 10
    seed: int = 1

    def __post_init__(self) -> None:
        keep(self, repeats=whole_number(self.repeats, "Repeats", 1, MAX_STUDY_RUNS))
        keep(self, seed=whole_number(self.seed, "The seed", 0, MAX_SEED - self.repeats))
        checks: dict[str, Any] = {
            "classes": lambda value: whole_number(value, "A class", 1, len(CLASSES)),
            "scenarios": lambda value: one_of(value, "A scenario", SCENARIOS),
            "shapes": lambda value: one_of(value, "A bin shape", BIN_SHAPES),
            "methods": lambda value: one_of(value, "A method", METHODS),
            "populations": lambda value: Settings(population=value, generations=0).population,
            "mutations": lambda value: Settings(mutation=value).mutation,
            "misfits": lambda value: Settings(misfit=value).misfit,
            "generations": lambda value: Settings(population=1, generations=value).generations,
        }
        for name, check in checks.items():
            values = getattr(self, name)
            if not isinstance(values, tuple | list) or not values:
                raise InputError(f"A study needs a list of one or more {name}, not {shown(values)}.")
            keep(self, **{name: tuple(sorted(set(map(check, values))))})
        runs = self.repeats * math.prod(len(getattr(self, name)) for name in checks)
        if runs > MAX_STUDY_RUNS:
            raise InputError(f"The study has {runs:,} runs; the limit is {MAX_STUDY_RUNS:,}.")
        largest = Settings(population=self.populations[-1], generations=self.generations[-1])
        largest.for_instance(generate(scenario=max(self.scenarios, key=SCENARIOS.__getitem__)))

    def cases(self) -> list[Case]:
        """Seed by seed, so that a study that is stopped early has covered every setting alike."""
        lists = (
            self.classes,
            self.scenarios,
            self.shapes,
            self.methods,
            self.populations,
            self.mutations,
            self.misfits,
        )
        return [
            Case(*choice, seed, generations)
            for seed in range(self.seed, self.seed + self.repeats)
            for choice in itertools.product(*lists)
            for generations in self.generations
        ]


def into_searches(cases: Iterable[Case]) -> list[tuple[Case, ...]]:
    """Group the cases that differ only in generations: the shorter runs are read off the longest."""
    return [tuple(group) for _, group in itertools.groupby(cases, key=lambda case: astuple(case)[:-1])]

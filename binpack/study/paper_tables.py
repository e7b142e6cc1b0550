"""The paper's Tables 4 to 11, computed from a study's rows and set beside the printed figures."""

from typing import NamedTuple

import pandas as pd

from binpack.analysis import printed
from binpack.study.rows import PAIR_COLUMNS

PARAMETERS = ["population", "generations", "mutation"]
SETTING = ["method", "shape", "misfit", *PARAMETERS]
MEASURES = ["fitness", "utilisation", "imbalance", "density"]
BEST_PARAMETERS = [
    f"{name} ({average})" for average in ("mode", "median") for name in ("population", "generations", "mutation %")
]
PAIR_TITLES = [column.replace("_", " and ") for column in PAIR_COLUMNS]
_PAPERS_SETTING = {
    "method": "paper",
    "shape": "cube",
    "misfit": "skip",
    "population": 100,
    "generations": 500,
    "mutation": 0.1,
}


class PaperTable(NamedTuple):
    """`cells` has a row for each group and measure, with the columns here, paper and difference."""

    number: int
    title: str
    group: str
    cells: pd.DataFrame


def nearest_setting(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of the paper's best setting or, if the study lacks it, of the one nearest to it."""
    for column, wanted in _PAPERS_SETTING.items():
        present = sorted(rows[column].unique())
        distances = [value != wanted if isinstance(wanted, str) else abs(value - wanted) for value in present]
        rows = rows[rows[column] == present[distances.index(min(distances))]]
    return rows


def performance_tables(rows: pd.DataFrame) -> list[PaperTable]:
    """Tables 4 and 5: means over the four picks. Table 5's density is total weight over total volume."""
    rows = nearest_setting(rows)
    scenarios = rows.groupby("scenario")
    by_scenario = scenarios[MEASURES].mean().assign(density=scenarios["weight"].sum() / scenarios["volume"].sum())
    return [
        _beside(4, "Scores by class", rows.groupby("class")[MEASURES].mean(), printed.TABLE_4, MEASURES),
        _beside(5, "Scores by scenario", by_scenario, printed.TABLE_5, MEASURES),
    ]


def is_sweep(rows: pd.DataFrame) -> bool:
    return len(rows[PARAMETERS].drop_duplicates()) > 1


def parameter_tables(rows: pd.DataFrame) -> list[PaperTable]:
    """Tables 6 to 8.

    Each class, scenario and pick votes for the parameters with the best mean of that pick's own objective,
    over the seeds that all parameters have finished. A tie goes to the cheaper parameters.
    """
    usual = nearest_setting(rows).iloc[0]
    rows = rows[(rows[SETTING[:3]] == usual[SETTING[:3]]).all(axis=1)]
    voter = ["class", "scenario", "pick"]
    tried = rows.groupby([*voter, "seed"])["fitness"].transform("size")
    rows = rows[tried == tried.max()]
    means = rows.assign(merit=_own_merit(rows)).groupby([*voter, *PARAMETERS], as_index=False)["merit"].mean()
    votes = means.loc[means.groupby(voter)["merit"].idxmax()].assign(mutation=lambda best: best["mutation"] * 100)

    def table(number: int, group: str, figures: printed.Printed) -> PaperTable:
        groups = votes.groupby(group)[PARAMETERS]
        both = pd.concat([groups.agg(lambda values: values.mode().iloc[0]), groups.median()], axis=1)
        return _beside(number, f"Best parameters by {group}", both, figures, BEST_PARAMETERS)

    return [
        table(6, "class", printed.TABLE_6),
        table(7, "pick", printed.TABLE_7),
        table(8, "scenario", printed.TABLE_8),
    ]


def correlation_tables(rows: pd.DataFrame) -> list[PaperTable]:
    """Tables 9 to 11: means of the runs' coefficients, without those that are undefined.

    For Table 10, each class and scenario gives a pick the run in which that pick did best.
    """
    rows = nearest_setting(rows).astype(dict.fromkeys(PAIR_COLUMNS, float))
    winners = rows.loc[_own_merit(rows).groupby([rows["class"], rows["scenario"], rows["pick"]]).idxmax()]
    return [
        _beside(
            number,
            f"Correlations by {group}",
            source.groupby(group)[PAIR_COLUMNS].mean(),
            figures,
            PAIR_TITLES,
        )
        for number, group, source, figures in (
            (9, "class", rows, printed.TABLE_9),
            (10, "pick", winners, printed.TABLE_10),
            (11, "scenario", rows, printed.TABLE_11),
        )
    ]


def _own_merit(rows: pd.DataFrame) -> pd.Series:
    merit = rows["fitness"]
    for pick, values in (
        ("volume", rows["utilisation"]),
        ("weight", rows["weight_share"]),
        ("balance", -rows["imbalance"]),
    ):
        merit = merit.mask(rows["pick"] == pick, values)
    return merit


def _beside(number: int, title: str, here: pd.DataFrame, figures: printed.Printed, measures: list[str]) -> PaperTable:
    group = str(here.index.name)
    cells = [
        (key, measure, float(ours), theirs, float(ours) - theirs)
        for key, paper in figures.items()
        if key in here.index
        for measure, ours, theirs in zip(measures, here.loc[key], paper, strict=True)
    ]
    return PaperTable(
        number, title, group, pd.DataFrame(cells, columns=[group, "measure", "here", "paper", "difference"])
    )

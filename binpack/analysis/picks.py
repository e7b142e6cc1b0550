"""The paper's four chosen plans (section 2.1.13)."""

from collections.abc import Sequence

from binpack.model import PICKS, Instance, Plan

PICK_LABELS = {
    "volume": "Most volume",
    "weight": "Most weight",
    "balance": "Best balance",
    "overall": "Best overall",
}


def choose_picks(instance: Instance, front: Sequence[Plan]) -> dict[str, int]:
    """For each pick, the index of its plan. Fitness (Eq. 10) settles ties."""
    table = [merits(instance, plan) for plan in front]
    return {
        name: max(range(len(front)), key=lambda index: (table[index][column], table[index][-1]))
        for column, name in enumerate(PICKS)
    }


def merits(instance: Instance, plan: Plan) -> tuple[float, float, float, float]:
    """What each of the four picks wants the most of."""
    return plan.volume, plan.weight, -plan.imbalance, plan.fitness(instance)

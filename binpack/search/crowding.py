"""Crowding distance (section 2.1.7, Figure 4)."""

import numpy as np

from binpack.arrays import Floats, Ints
from binpack.compiled import kernel
from binpack.search.ordering import ascending


@kernel
def crowding_distance(scores: Floats, ranks: Ints) -> Floats:
    """How much room each individual has on its own front: the sum of its gaps on the three objectives."""
    distance = np.zeros(len(scores))
    members = np.empty(len(scores), np.int64)
    rank = done = 0
    while done < len(scores):
        size = 0
        for individual in range(len(scores)):
            if ranks[individual] == rank:
                members[size] = individual
                size += 1
        for objective in range(scores.shape[1]):
            lined_up, gaps = neighbour_gaps(scores, members[:size], objective)
            for place in range(size):
                distance[lined_up[place]] += gaps[place]
        done += size
        rank += 1
    return distance


@kernel
def neighbour_gaps(scores: Floats, front: Ints, objective: int) -> tuple[Ints, Floats]:
    """A front lined up by one objective, and for each the gap between its neighbours over the whole span.

    The two ends get infinity, so that the extremes survive. A constant objective gives the others 0.
    """
    size = len(front)
    values = np.empty(size)
    for place in range(size):
        values[place] = scores[front[place], objective]
    order = ascending(values)
    span = values[order[-1]] - values[order[0]]
    gaps = np.empty(size)
    gaps[0] = gaps[-1] = np.inf
    for place in range(1, size - 1):
        gaps[place] = (values[order[place + 1]] - values[order[place - 1]]) / span if span > 0 else 0.0
    for place in range(size):
        order[place] = front[order[place]]
    return order, gaps

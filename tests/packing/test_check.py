from dataclasses import replace

import pytest

from binpack import Bin, Box, Instance, Plan, check_plan
from binpack.packing.check import measured_plan

BOXES = (Box("A", 2, 2, 1, 1, 3), Box("glass", 2, 2, 1, 1, stackable=False), Box("lead", 4, 2, 1, 9, 2))
INSTANCE = Instance(Bin(4, 4, 3, 15), BOXES)
FLOOR = [0, 0, 0, 0, 2, 2, 1]


def test_two_boxes_may_share_a_load():
    assert check_plan(INSTANCE, measured_plan(INSTANCE, [FLOOR, [0, 2, 0, 0, 2, 2, 1], [2, 0, 0, 1, 4, 2, 1]])) == []


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ([], "no box"),
        ([[3, 0, 0, 0, 2, 2, 1]], "does not exist"),
        ([[0.5, 0, 0, 0, 2, 2, 1]], "does not exist"),
        ([[0, 0.0004, 0, 0, 2, 2, 1]], "three decimals"),
        ([[0, 0, 0, 0, 2, 2, 2]], "not the size"),
        ([[0, 0, 0, 0, 2, 1, 2]], "not allowed"),
        ([[1, 0, 0, 0, 2, 2, 1], [1, 2, 0, 0, 2, 2, 1]], "packed 2 times"),
        ([[2, 0, 0, 0, 4, 2, 1], [2, 0, 2, 0, 4, 2, 1]], "payload"),
        ([[0, 2.001, 0, 0, 2, 2, 1]], "sticks out"),
        ([[0, -1, 0, 0, 2, 2, 1]], "sticks out"),
        ([[0, 1e300, 0, 0, 2, 2, 1]], "sticks out"),
        ([FLOOR, [0, 1.999, 0, 0, 2, 2, 1]], "overlaps"),
        ([FLOOR, [0, 0.001, 0, 1, 2, 2, 1]], "not fully carried"),
        ([FLOOR, [0, 0, 0, 1.001, 2, 2, 1]], "not fully carried"),
        ([[0, 0, 0, 1, 2, 2, 1], FLOOR], "loaded before it"),
        ([[1, 0, 0, 0, 2, 2, 1], [0, 0, 0, 1, 2, 2, 1]], "not stackable"),
    ],
)
def test_each_fault_is_found(rows, fault):
    assert fault in check_plan(INSTANCE, Plan(0, 0, 0, rows))[0]


@pytest.mark.parametrize("score", ["volume", "weight", "imbalance"])
def test_a_false_score_is_found(score):
    plan = measured_plan(INSTANCE, [FLOOR])
    assert score in check_plan(INSTANCE, replace(plan, **{score: getattr(plan, score) + 0.01}))[0]


def test_an_overlap_is_found_among_many_boxes():
    instance = Instance(Bin(400, 1, 1), (Box("A", 1, 1, 1, 1, 400),))
    rows = [[0, x, 0, 0, 1, 1, 1] for x in range(399)]
    assert check_plan(instance, measured_plan(instance, rows)) == []
    assert "overlaps" in check_plan(instance, measured_plan(instance, [*rows, [0, 127.5, 0, 0, 1, 1, 1]]))[0]

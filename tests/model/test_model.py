import math

import pytest

from binpack import Bin, Box, InputError, Instance, Settings, generate, limits, solve

BOX = Box("A", 1, 2, 3, 4)


@pytest.mark.parametrize("bad", [0, -1, math.nan, math.inf, "3", None, True, 10**400, limits.MAX_LENGTH + 1])
def test_a_bad_side_names_the_box_and_the_side(bad):
    with pytest.raises(InputError, match="Box 'A': width"):
        Box("A", 1, bad, 1, 1)


@pytest.mark.parametrize(
    "rules", [{"quantity": 0}, {"quantity": 1.5}, {"vertical": ()}, {"vertical": "height"}, {"stackable": "no"}]
)
def test_bad_rules_are_refused(rules):
    with pytest.raises(InputError, match=next(iter(rules))):
        Box("A", 1, 1, 1, 1, **rules)


def test_fine_values_are_rounded_to_the_safe_side_with_a_note():
    instance = Instance(Bin(30.479999, 50, 50, 10.0009), (Box("A", 30.479999, 1, 1, 0.0001),))
    assert (instance.bin.length, instance.bin.max_payload) == (30.479, 10)
    assert (instance.boxes[0].length, instance.boxes[0].weight) == (30.48, 0.001)
    assert "30.479999 became 30.479" in instance.notes[0]


def test_binary_noise_is_not_a_fourth_decimal():
    instance = Instance(Bin(0.7 - 0.4, 1, 1), (Box("A", 0.1 + 0.2, 1, 1, 1),))
    assert (instance.bin.length, instance.boxes[0].length, instance.notes) == (0.3, 0.3, ())


def test_each_box_that_never_fits_has_its_reason():
    boxes = (BOX, Box("big", 9, 9, 9, 1), Box("tall", 1, 1, 5, 1), Box("heavy", 1, 1, 1, 11))
    reasons = Instance(Bin(5, 5, 3, 10), boxes).never_fit
    assert list(reasons) == [1, 2, 3]
    assert "larger" in reasons[1] and "not allowed" in reasons[2] and "payload" in reasons[3]


def test_a_search_in_which_nothing_fits_is_refused():
    with pytest.raises(InputError, match="No box fits"):
        solve(Instance(Bin(1, 1, 1), (BOX,)))


def test_seconds_alone_mean_no_limit_on_generations():
    assert (Settings().generations, Settings(seconds=2).generations) == (500, None)


def test_the_default_method_follows_the_instance():
    assert Settings().for_instance(generate()).method == "paper"
    assert Settings().for_instance(Instance(Bin(5, 5, 5), (BOX,))).method == "enhanced"


@pytest.mark.parametrize(
    ("settings", "boxes", "message"),
    [
        ({"population": limits.MAX_POPULATION + 1}, 1, "population must be"),
        ({"generations": 10**12}, 1, "Generations must be"),
        ({"population": 2000, "generations": 100_000}, 1, "Population × generations"),
        ({"population": 2000}, 2000, "Boxes × population is"),
        ({"generations": 5000}, 10_000, "Boxes × population × generations"),
        ({"seconds": math.inf}, 1, "time limit"),
        ({"mutation": 10}, 1, "from 0 to 1"),
        ({"seed": -1}, 1, "seed"),
    ],
)
def test_limits_on_a_search(settings, boxes, message):
    with pytest.raises(InputError, match=message):
        solve(Instance(Bin(5, 5, 5), (Box("A", 1, 1, 1, 1, boxes),)), Settings(**settings))


def test_the_limit_on_boxes_counts_quantities():
    with pytest.raises(InputError, match="limit is 20,000"):
        Instance(Bin(5, 5, 5), (Box("A", 1, 1, 1, 1, 15_000),) * 2)


def test_a_plan_cannot_be_changed(run):
    with pytest.raises(ValueError, match="read-only"):
        run.pick().table[0, 1] = 5

from collections import Counter

import pytest

from binpack import Bin, InputError, generate
from binpack.classes import BIN_SHAPES, BOX_TYPES, CLASSES, type_names


@pytest.mark.parametrize("box_class", CLASSES)
def test_boxes_follow_tables_1_and_2_in_every_prefix(box_class):
    instance = generate(box_class, "100-big", seed=3)
    names, types = type_names(instance), {kind.name: kind for kind in BOX_TYPES}
    wanted = [kind.name for kind, part in zip(BOX_TYPES, CLASSES[box_class], strict=True) if part]
    assert names == (wanted * 100)[:100]
    for box, name in zip(instance.boxes, names, strict=True):
        assert {box.length, box.width, box.height} <= set(types[name].sides) and box.weight in types[name].weights


def test_all_of_table_1s_values_occur():
    boxes = generate(4, count=3000).boxes
    assert {box.height for box in boxes} == set(range(1, 16))
    assert {box.weight for box in boxes} == {*range(1, 6), *range(11, 21), *range(31, 46)}


@pytest.mark.parametrize(
    ("scenario", "count", "held"), [("50-small", 50, 50), ("100-big", 100, 100), ("100-small", 100, 50)]
)
def test_the_bin_is_the_smallest_cube_with_the_volume(scenario, count, held):
    instance = generate(6, scenario, seed=2)
    side, volume = instance.bin.length, sum(box.volume for box in instance.boxes[:held])
    assert instance.count == count and instance.bin.size == (side,) * 3
    assert (side - 1) ** 3 < volume <= side**3


def test_the_seed_decides():
    assert generate(seed=5) == generate(seed=5)
    assert generate(seed=5).boxes != generate(seed=6).boxes


def test_any_count_mix_and_bin():
    instance = generate(count=40, mix=(3, 0, 1), bin=Bin(50, 20, 18))
    assert Counter(type_names(instance)) == {"small": 30, "large": 10}
    assert (instance.bin.size, instance.origin.box_class, instance.origin.scenario) == ((50, 20, 18), None, None)


@pytest.mark.parametrize("shape", BIN_SHAPES)
def test_other_shapes_keep_the_cubes_volume(shape):
    for box_class in CLASSES:
        assert generate(box_class, shape=shape).bin.volume == pytest.approx(generate(box_class).bin.volume, rel=0.03)


@pytest.mark.parametrize(
    "bad", [{"box_class": 8}, {"scenario": "big"}, {"count": 10**9}, {"mix": (0, 0, 0)}, {"mix": (1,)}]
)
def test_bad_choices_are_refused(bad):
    with pytest.raises(InputError):
        generate(**bad)

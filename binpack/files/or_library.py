"""The OR-Library's container-loading format: several instances in one file of whole numbers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from binpack.errors import InputError, located, shown
from binpack.files.weights import with_uniform_density
from binpack.limits import MAX_BOXES
from binpack.model import SIDES, Bin, Box, Instance
from binpack.model.values import whole_number

Line = tuple[int, list[str]]  # its number in the file, and its fields
_START = re.compile(r"\s*+\d++[^\S\n]*+\n\s*+\d++(?:[^\S\n]++\d++)?[^\S\n]*+\n")


def is_or_library(text: str) -> bool:
    """It starts with the number of instances, and then the first one's number and perhaps its seed."""
    return bool(_START.match(text))


@dataclass(frozen=True)
class OrLibrary:
    text: str

    @property
    def count(self) -> int:
        return _numbers(next(_lines(self.text)), (1,), "the number of instances")[0]

    def instance(self, index: int, name: str) -> Instance:
        """Instance `index`, counted from 1. A faulty box in another instance does not matter."""
        index = whole_number(index, "The index of the instance", 1, self.count)
        lines = _lines(self.text)
        next(lines)
        try:
            for _ in range(index):
                _numbers(next(lines), (1, 2), "an instance's number and seed")
                bin_line, count_line = next(lines), next(lines)
                (kinds,) = _numbers(count_line, (1,), "the number of box types")
                whole_number(kinds, f"Line {count_line[0]}: the number of box types", 1, MAX_BOXES)
                box_lines = [next(lines) for _ in range(kinds)]
        except StopIteration:
            raise InputError(f"It ends before instance {index} is complete.") from None
        if len((following := next(lines, (0, [])))[1]) > 2:
            raise InputError(f"Line {following[0]}: there are more box types than the {kinds} of line {count_line[0]}.")
        sides = _numbers(bin_line, (3,), "the container's length, width and height")
        with located(f"Line {bin_line[0]}"):
            bin_ = Bin(*sides)
        boxes, note = with_uniform_density([_box(line) for line in box_lines])
        return Instance(bin_, boxes, f"{name} no. {index}", notes=(note,))


def _box(line: Line) -> Box:
    kind, *pairs, quantity = _numbers(line, (8,), "a type, three sides each with a flag, and a quantity")
    (length, width, height), flags = pairs[::2], pairs[1::2]
    with located(f"Line {line[0]}"):
        vertical = tuple(side for side, flag in zip(SIDES, flags, strict=True) if whole_number(flag, "A flag", 0, 1))
        return Box(f"Type {kind}", length, width, height, 0, quantity, vertical)


def _lines(text: str) -> Iterator[Line]:
    return ((number, line.split()) for number, line in enumerate(text.split("\n"), start=1) if line.strip())


def _numbers(line: Line, counts: tuple[int, ...], meaning: str) -> list[int]:
    number, fields = line
    if len(fields) not in counts or not all(field.isdecimal() and len(field) < 16 for field in fields):
        wanted = " or ".join(map(str, counts))
        raise InputError(f"Line {number} must hold {meaning} ({wanted} whole numbers), not {shown(' '.join(fields))}.")
    return [int(field) for field in fields]

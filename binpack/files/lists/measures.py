"""A list's lengths and weights. The decimal mark and the units are settled by the list as a whole."""

from collections import Counter
from decimal import Decimal
from functools import partial

from binpack.errors import InputError
from binpack.files.lists.body import Body
from binpack.files.lists.cells import Amount, Cell, read_amount, read_size
from binpack.files.lists.layout import MEASURES
from binpack.files.lists.options import ListOptions
from binpack.limits import MAX_LENGTH, MAX_WEIGHT
from binpack.units import LENGTH_UNITS, WEIGHT_UNITS, convert

Place = tuple[int, str]  # a row's number, and a field
Amounts = dict[Place, list[Amount]]  # three for a "size" cell, and else one

_UNITS = {"length": LENGTH_UNITS, "weight": WEIGHT_UNITS}
_HIGHEST = {"length": MAX_LENGTH, "weight": MAX_WEIGHT}


class Measures:
    """`values` holds each sound cell's numbers, in `length_unit` or `weight_unit`."""

    def __init__(self, body: Body, options: ListOptions, delimiter: str) -> None:
        self._body = body
        self.values: dict[Place, list[Decimal]] = {}
        self.notes: list[str] = []
        lengths, weights = self._amounts("length"), self._amounts("weight")
        self.decimal_mark = options.decimal or self._mark_shown(lengths | weights, delimiter)
        self.length_unit = self._settle(lengths, "length", options.length_unit)
        self.weight_unit = self._settle(weights, "weight", options.weight_unit)

    def _amounts(self, what: str) -> Amounts:
        """Each with its own unit, or else its row's, or else its column's."""
        body, found = self._body, {}
        for name in (
            name for name in MEASURES if name in body.layout.columns and ("weight" in name) == (what == "weight")
        ):
            of_column = body.layout.heading(name).unit
            for number in body.rows:
                of_row = body.read(number, f"{what}_unit", lambda cell: Amount(None, None, str(cell)).unit_of(what))
                unit = of_row or (of_column if of_column in _UNITS[what] else "")
                if amounts := body.read(number, name, partial(_read_cell, name, what, unit)):
                    found[number, name] = amounts
        return found

    def _mark_shown(self, amounts: Amounts, delimiter: str) -> str | None:
        marks = {amount.decimal_mark for found in amounts.values() for amount in found} - {None}
        if len(marks) == 1:
            return marks.pop()
        # A file split at commas, with no comma inside any number, writes its decimals with a point.
        return "." if delimiter == "," and not any("," in str(self._body.cell(*place)) for place in amounts) else None

    def _settle(self, amounts: Amounts, what: str, chosen: str | None) -> str:
        """Convert the amounts to the list's one unit, and give that. Headings count before cells."""
        layout = self._body.layout
        in_headings = {layout.heading(name).unit for _, name in amounts} & set(_UNITS[what])
        counts = Counter(amount.unit for found in amounts.values() for amount in found)
        bare = counts.pop("", 0)
        of_bare = chosen or layout.unit_in_title(_UNITS[what])
        if bare and counts and not of_bare:
            if len(counts) == 1 and (in_headings or counts.total() > bare):
                of_bare = next(iter(counts))
                self.notes.append(f"A {what} with no unit was taken to be in {of_bare}, like the others.")
            else:
                place = next(place for place, found in amounts.items() if not all(amount.unit for amount in found))
                question = f"choose the {what} unit (--{what}-unit on the command line)"
                self._body.refuse(*place, f"has no unit, while others are in {' and '.join(counts)}: {question}")
        if of_bare:
            counts[of_bare] += bare
        unit = max([*counts, *sorted(in_headings)], key=lambda unit: (unit in in_headings, counts[unit]), default="")
        if set(+counts) - {unit}:
            self.notes.append(f"The {what}s are in {' and '.join(counts)}, and were all converted to {unit}.")
        for place, found in amounts.items():
            try:
                values = [convert(one.value(self.decimal_mark), one.unit or of_bare or unit, unit) for one in found]
                self.values[place] = _in_range(values, what)
            except InputError as error:
                self._body.refuse(*place, str(error))
        return unit


def _read_cell(name: str, what: str, usual_unit: str, cell: Cell) -> list[Amount]:
    amounts = read_size(cell) if name == "size" else [read_amount(cell)]
    return [amount._replace(unit=amount.unit_of(what) or usual_unit) for amount in amounts]


def _in_range(values: list[Decimal], what: str) -> list[Decimal]:
    if max(values) > _HIGHEST[what]:
        raise InputError(f"is above the limit of {_HIGHEST[what]:,}")
    if what == "length" and not all(values):
        raise InputError("must be more than 0")
    return values

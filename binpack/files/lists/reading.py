"""From a sheet to boxes, with an account of how it was read."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeVar

from binpack.errors import InputError, all_at_once, shown
from binpack.files.lists import cells
from binpack.files.lists.box_rows import Rows, split_rows
from binpack.files.lists.cells import Amount, Cell
from binpack.files.lists.layout import MEASURES, Layout, find_layout, unused_columns
from binpack.files.lists.options import ListOptions
from binpack.files.lists.sheets import Sheet
from binpack.files.or_library import NO_WEIGHTS
from binpack.limits import MAX_BOXES, MAX_LENGTH, MAX_WEIGHT
from binpack.model import SIDES, Box
from binpack.model.instance import check_count
from binpack.units import LENGTH_UNITS, WEIGHT_UNITS, convert

Value = TypeVar("Value")
Place = tuple[int, str]  # a row's number, and a field


@dataclass
class Reading:
    """What was made of a list. Its boxes may be used only if there are no problems."""

    layout: Layout
    boxes: list[Box] = field(default_factory=list)
    length_unit: str = ""
    weight_unit: str = ""
    passed_over: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def check(self) -> None:
        if self.problems:
            raise all_at_once(self.problems)

    def account(self) -> list[str]:
        """The notes, with the columns and rows that were not used."""
        notes = list(self.notes)
        if unused := unused_columns(self.layout):
            notes.append(f"Columns not used: {_some([self.layout.label(column) for column in unused])}.")
        if passed := [f"{number} ({why})" for number, why in sorted(self.passed_over.items())]:
            notes.append(f"Rows passed over: {_some(passed)}.")
        return notes


def read_list(sheet: Sheet, options: ListOptions) -> Reading:
    layout = find_layout(sheet, options)
    reading = Reading(layout, notes=list(sheet.notes), problems=list(layout.problems))
    if not reading.problems:
        rows, reading.passed_over, reading.problems = split_rows(sheet, layout)
        _Reader(reading, rows, options, sheet.delimiter).read()
        if not reading.boxes and not reading.problems:
            reading.problems.append("There is no box below the headings.")
    return reading


def _some(names: list[str]) -> str:
    return ", ".join(names[:8]) + (f" and {len(names) - 8:,} more" if len(names) > 8 else "")


class _Reader:
    """Reads all numbers first, since the decimal mark and the units are settled by the list as a whole."""

    def __init__(self, reading: Reading, rows: Rows, options: ListOptions, delimiter: str) -> None:
        self.reading, self.layout, self.rows, self.options = reading, reading.layout, rows, options
        self.delimiter = delimiter
        self.faults: dict[tuple[int, int], str] = {}

    def read(self) -> None:
        self._refuse_too_many()
        amounts = self._amounts()
        self.mark = self._decimal_mark([amount for found in amounts.values() for amount in found])
        lengths = {place: found for place, found in amounts.items() if "weight" not in place[1]}
        weights = {place: found for place, found in amounts.items() if "weight" in place[1]}
        self.reading.length_unit, self.values = self._in_one_unit(lengths, "length", self.options.length_unit)
        self.reading.weight_unit, weight_values = self._in_one_unit(weights, "weight", self.options.weight_unit)
        self.values |= weight_values
        self.blank_means = {name: self._blank_means(name) for name in ("upright", "may_tip", "stackable", "fragile")}
        for number in self.rows:
            self._read_box(number)
        self.reading.problems += [self.faults[place] for place in sorted(self.faults)]
        self._note_defaults()

    def _try(self, number: int, name: str, read: Callable[[Cell], Value]) -> Value | None:
        cell = self.layout.cell(self.rows[number], name)
        try:
            return read(cell)
        except InputError as error:
            column = self.layout.columns[name]
            what = shown(str(cell)) if cell else f"the {name.replace('_', ' ')}"
            self.faults.setdefault(
                (number, column), f"Row {number}, column {self.layout.label(column)}: {what} {error}."
            )
            return None

    def _refuse_too_many(self) -> None:
        """Before the slower reading of every cell."""
        written = (str(self.layout.cell(row, "quantity")) for row in self.rows.values())
        counts = (int(text) if text.isdecimal() and len(text) < 6 else 1 for text in written)
        check_count(sum(count for count in counts if count <= MAX_BOXES))

    def _amounts(self) -> dict[Place, list[Amount]]:
        found = {}
        names = [name for name in MEASURES if name in self.layout.columns]
        for number, row in list(self.rows.items()):
            if str(self.layout.cell(row, "quantity")) == "0":
                self.reading.passed_over[number] = "its quantity is 0"
                del self.rows[number]
                continue
            for name in names:
                read = cells.read_size if name == "size" else lambda cell: [cells.read_amount(cell)]
                if amounts := self._try(number, name, read):
                    found[number, name] = amounts
        return found

    def _decimal_mark(self, amounts: list[Amount]) -> str | None:
        shown_marks = {amount.decimal_mark for amount in amounts} - {None}
        if self.options.decimal or len(shown_marks) == 1:
            return self.options.decimal or shown_marks.pop()
        # A file split at commas, with no comma inside any number, writes its decimals with a point.
        numbers = (str(self.layout.cell(row, name)) for row in self.rows.values() for name in MEASURES)
        return "." if self.delimiter == "," and not any("," in text for text in numbers) else None

    def _in_one_unit(
        self, amounts: dict[Place, list[Amount]], what: str, chosen: str | None
    ) -> tuple[str, dict[Place, list[Decimal]]]:
        """The list's unit of length or of weight, and the amounts in it. Headings count before cells."""
        known = LENGTH_UNITS if what == "length" else WEIGHT_UNITS
        units = {place: self._units(place, found, what) for place, found in amounts.items()}
        counts = Counter(unit for found in units.values() for unit in found)
        bare = counts.pop("", 0)
        usual = chosen or self.layout.unit_in_title(known)
        in_headings = {self.layout.heading(name).unit for _, name in amounts} & set(known)
        if bare and counts and not usual:
            if len(counts) == 1 and (in_headings or counts.total() > bare):
                usual = next(iter(counts))
                self.reading.notes.append(f"A {what} with no unit was taken to be in {usual}, like the others.")
            else:
                number, name = next(place for place, found in units.items() if "" in found)
                self._try(number, name, _refusal(
                    f"has no unit, while others are in {' and '.join(counts)}: choose the {what} unit "
                    f"(--{what}-unit on the command line)"
                ))  # fmt: skip
        if usual:
            counts[usual] += bare
        target = max([*counts, *sorted(in_headings)], key=lambda unit: (unit in in_headings, counts[unit]), default="")
        if set(+counts) - {target}:
            self.reading.notes.append(f"The {what}s are in {' and '.join(counts)}, and were all converted to {target}.")
        values = {}
        for place, found in amounts.items():
            pairs = [(amount, unit or usual or target) for amount, unit in zip(found, units[place], strict=False)]
            if converted := self._try(*place, lambda _, pairs=pairs: self._convert(pairs, target, what)):  # type: ignore[misc]
                values[place] = converted
        return target, values

    def _units(self, place: Place, amounts: list[Amount], what: str) -> list[str]:
        """Each amount's unit: its own, or else its row's, or else its column's."""
        number, name = place
        known = LENGTH_UNITS if what == "length" else WEIGHT_UNITS
        fallback = self.layout.heading(name).unit
        if self.layout.cell(self.rows[number], f"{what}_unit"):
            fallback = self._try(number, f"{what}_unit", lambda cell: Amount(None, None, str(cell)).unit_of(what)) or ""
        own = self._try(number, name, lambda _: [amount.unit_of(what) for amount in amounts])
        return [unit or (fallback if fallback in known else "") for unit in own or []]

    def _convert(self, amounts: list[tuple[Amount, str]], target: str, what: str) -> list[Decimal]:
        values = [convert(amount.value(self.mark), unit, target) for amount, unit in amounts]
        highest = MAX_LENGTH if what == "length" else MAX_WEIGHT
        if any(value > highest for value in values):
            raise InputError(f"is above the limit of {highest:,}")
        if what == "length" and not all(values):
            raise InputError("must be more than 0")
        return values

    def _blank_means(self, name: str) -> bool | None:
        """What an empty cell says in a yes/no column; None if it could be either."""
        words = [str(self.layout.cell(row, name)).casefold() for row in self.rows.values()]
        filled = set(words) - {""}
        if filled and filled <= cells.TICKS:
            return False
        if name == "stackable" and filled and "" in words and filled <= cells.YES:
            return None
        usual = name in ("upright", "stackable")
        if filled and "" in words:
            label = self.layout.label(self.layout.columns[name])
            self.reading.notes.append(f"Empty cells in column {label} were read as {'yes' if usual else 'no'}.")
        return usual

    def _yes(self, number: int, name: str) -> bool | None:
        blank = self.blank_means[name]
        if self.layout.cell(self.rows[number], name):
            return self._try(number, name, cells.read_yes_no)
        return (
            self._try(number, name, _refusal("cell is empty, which could mean yes or no")) if blank is None else blank
        )

    def _read_box(self, number: int) -> None:
        row, columns = self.rows[number], self.layout.columns
        quantity = (
            self._try(number, "quantity", lambda cell: cells.read_quantity(cell, self.mark))
            if "quantity" in columns
            else 1
        )
        upright, may_tip, stackable, fragile = (self._yes(number, name) for name in self.blank_means)
        permits = [allowed for name, allowed in (("upright", not upright), ("may_tip", may_tip)) if name in columns]
        vertical: tuple[str, ...] | None = SIDES if permits and all(permits) else ("height",)
        if self.layout.cell(row, "vertical"):
            vertical = self._try(number, "vertical", cells.read_sides)
        if quantity == 0:
            self.reading.passed_over[number] = "its quantity is 0"
        if not quantity or not vertical or any((number, column) in self.faults for column in columns.values()):
            return
        if "size" in columns:
            sides = dict(zip(self.layout.heading("size").order, self.values[number, "size"], strict=True))
        else:
            sides = {side: self.values[number, side][0] for side in SIDES}
        if "weight" in columns:
            weight = self.values[number, "weight"][0]
        elif "total_weight" in columns:
            weight = self.values[number, "total_weight"][0] / quantity
        else:
            weight = sides["length"] * sides["width"] * sides["height"] / 1000
        name = cells.read_name(self.layout.cell(row, "name")) or f"Row {number}"
        length, width, height = (float(sides[side]) for side in SIDES)
        try:
            box = Box(
                name,
                length,
                width,
                height,
                float(weight),
                quantity,
                vertical,
                bool(stackable and not fragile),
            )
        except InputError as error:
            self.faults[number, 0] = f"Row {number}: {error}"
        else:
            self.reading.boxes.append(box)

    def _note_defaults(self) -> None:
        columns, notes = self.layout.columns, self.reading.notes
        if "total_weight" in columns and "weight" not in columns:
            notes.append("Each row's total weight was divided by its quantity.")
        elif "weight" not in columns:
            self.reading.weight_unit = ""
            notes.append(NO_WEIGHTS)
        if "quantity" not in columns:
            notes.append("There are no quantities, so each row is one box.")


def _refusal(reason: str) -> Callable[[Cell], None]:
    def refuse(_: Cell) -> None:
        raise InputError(reason)

    return refuse

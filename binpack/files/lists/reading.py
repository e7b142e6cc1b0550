"""From a sheet to boxes, with an account of how it was read."""

from dataclasses import dataclass, field
from functools import partial

from binpack.errors import InputError, all_at_once
from binpack.files.lists import cells
from binpack.files.lists.body import Body
from binpack.files.lists.box_rows import split_rows
from binpack.files.lists.layout import Layout, find_layout, unused_columns
from binpack.files.lists.measures import Measures
from binpack.files.lists.options import ListOptions
from binpack.files.lists.sheets import Sheet
from binpack.files.weights import with_uniform_density
from binpack.limits import MAX_BOXES
from binpack.model import SIDES, Box
from binpack.model.instance import check_count

YES_OR_NO = ("upright", "may_tip", "stackable", "fragile")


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
    if reading.problems:
        return reading
    rows, reading.passed_over, reading.problems = split_rows(sheet, layout)
    body = Body(layout, rows)
    _refuse_too_many(body)
    measures = Measures(body, options, sheet.delimiter)
    reading.length_unit, reading.weight_unit = measures.length_unit, measures.weight_unit
    reading.notes += measures.notes
    blanks = {name: _blank_means(body, name, reading.notes) for name in YES_OR_NO}
    reading.boxes = [box for number in rows if (box := _read_box(body, number, measures, blanks))]
    reading.problems += [body.faults[place] for place in sorted(body.faults)]
    if reading.boxes:
        _fill_in_what_is_missing(reading)
    elif not reading.problems:
        reading.problems.append("There is no box below the headings.")
    return reading


def _some(names: list[str]) -> str:
    return ", ".join(names[:8]) + (f" and {len(names) - 8:,} more" if len(names) > 8 else "")


def _refuse_too_many(body: Body) -> None:
    """Before the slower reading of every cell."""
    written = (str(body.cell(number, "quantity")) for number in body.rows)
    counts = (int(text) if text.isdecimal() and len(text) < 6 else 1 for text in written)
    check_count(sum(count for count in counts if count <= MAX_BOXES))


def _blank_means(body: Body, name: str, notes: list[str]) -> bool | None:
    """What an empty cell says in a yes/no column; None if it could be either."""
    words = {str(body.cell(number, name)).casefold() for number in body.rows}
    filled, usual = words - {""}, name in ("upright", "stackable")
    if filled and filled <= cells.TICKS:
        return False
    if filled and "" in words:
        if name == "stackable" and filled <= cells.YES:
            return None
        label = body.layout.label(body.layout.columns[name])
        notes.append(f"Empty cells in column {label} were read as {'yes' if usual else 'no'}.")
    return usual


def _read_rules(body: Body, number: int, blanks: dict[str, bool | None]) -> tuple[tuple[str, ...], bool]:
    """The sides that may point up, and whether the box is stackable. Where columns disagree, the stricter holds."""
    says = dict(blanks)
    for name in YES_OR_NO:
        if body.cell(number, name):
            says[name] = body.read(number, name, cells.read_yes_no)
        elif says[name] is None:
            body.refuse(number, name, "cell is empty, which could mean yes or no")
    permits = {"upright": not says["upright"], "may_tip": says["may_tip"]}
    given = [permits[name] for name in permits if name in body.layout.columns]
    sides = body.read(number, "vertical", cells.read_sides) if body.cell(number, "vertical") else None
    return sides or (SIDES if given and all(given) else ("height",)), bool(says["stackable"] and not says["fragile"])


def _read_box(body: Body, number: int, measures: Measures, blanks: dict[str, bool | None]) -> Box | None:
    columns, values = body.layout.columns, measures.values
    read_quantity = partial(cells.read_quantity, decimal_mark=measures.decimal_mark)
    quantity = body.read(number, "quantity", read_quantity) if "quantity" in columns else 1
    vertical, stackable = _read_rules(body, number, blanks)
    if not quantity or body.is_faulty(number):
        return None
    if "size" in columns:
        sides = dict(zip(body.layout.heading("size").order, values[number, "size"], strict=True))
    else:
        sides = {side: values[number, side][0] for side in SIDES}
    length, width, height = (float(sides[side]) for side in SIDES)
    weight = 0.0
    if "weight" in columns:
        weight = float(values[number, "weight"][0])
    elif "total_weight" in columns:
        weight = float(values[number, "total_weight"][0] / quantity)
    name = cells.read_name(body.cell(number, "name")) or f"Row {number}"
    try:
        return Box(name, length, width, height, weight, quantity, vertical, stackable)
    except InputError as error:
        body.faults[number, 0] = f"Row {number}: {error}"
        return None


def _fill_in_what_is_missing(reading: Reading) -> None:
    columns = reading.layout.columns
    if "total_weight" in columns and "weight" not in columns:
        reading.notes.append("Each row's total weight was divided by its quantity.")
    elif "weight" not in columns:
        boxes, note = with_uniform_density(reading.boxes)
        reading.boxes, reading.weight_unit = list(boxes), ""
        reading.notes.append(note)
    if "quantity" not in columns:
        reading.notes.append("There are no quantities, so each row is one box.")

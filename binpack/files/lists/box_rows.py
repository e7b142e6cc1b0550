"""Which rows below the header are boxes, and which are totals, captions or the header again."""

import re
from decimal import Decimal

from binpack.errors import InputError, shown
from binpack.files.lists.cells import Cell, read_amount
from binpack.files.lists.headers import read_heading
from binpack.files.lists.layout import MEASURES, Layout, is_number
from binpack.files.lists.sheets import Sheet
from binpack.model import SIDES
from binpack.units import unit_named

Rows = dict[int, list[Cell]]
TOLERANCE = Decimal("0.01")

_TOTAL = re.compile(
    r"\W*((grand|sub)[ -]?)?(totals?|totale|totaal|totaux|sum|summe|gesamt\w*|zwischensumme|somme|suma|jumlah)\b",
    re.I,
)
_BARE_TOTAL = re.compile(_TOTAL.pattern + r"\W*", re.I)
_THREE_NUMBERS = re.compile(r"\d[,;\t| ]+\d[\d.]*[,;\t| ]+\d[\d.]*[,;\t| ]+\d")


def split_rows(sheet: Sheet, layout: Layout) -> tuple[Rows, dict[int, str], list[str]]:
    """The rows of boxes, why each other row was passed over, and rows whose cells are out of line."""
    boxes: Rows = {}
    passed = {number: f"above the headings: {_start(row)}" for number, row in layout.above.items()}
    problems = []
    header = sheet.rows.get(layout.header_row, [])
    usual_width = max(len(header), min(map(len, layout.body.values()), default=0))
    for number, row in layout.body.items():
        if why := _not_a_box(layout, row, boxes):
            passed[number] = f"{why}: {_start(row)}"
        elif (
            header
            and sheet.delimiter
            and (any(row[len(header) :]) or (sheet.delimiter == "," and len(row) > usual_width))
        ):
            problems.append(
                f"Row {number} has {len(row)} cells under {len(header)} headings: {_start(row)}. A name or "
                f"number that holds {shown(sheet.delimiter)} needs quotation marks."
            )
        else:
            boxes[number] = row
    return boxes, passed, problems


def _start(row: list[Cell]) -> str:
    return shown(", ".join(str(cell) for cell in row if cell))


def _not_a_box(layout: Layout, row: list[Cell], earlier: Rows) -> str | None:
    """A row that might be a box with a mistake in it counts as a box, so that the mistake is reported."""
    name = layout.cell(row, "name")
    sizes = [str(layout.cell(row, field)) for field in (*SIDES, "size") if field in layout.columns]
    texts = [cell for cell in row if isinstance(cell, str) and cell]
    if re.fullmatch(r"0+([.,]0+)?( *[^\W\d]+\.?)?", str(layout.cell(row, "quantity"))):
        return "its quantity is 0"
    if _is_caption(layout, row) or all(re.fullmatch(r"[-=_*: ]*", str(cell)) for cell in row):
        return "no sizes"
    if any(re.match(r"[-+.,]?\d", size) for size in sizes):
        # Sums of sizes make no sense, but people total every column.
        if name:
            is_total = any(map(_BARE_TOTAL.fullmatch, texts)) and _adds_up(layout, row, earlier)
        else:
            others_have_names = len(earlier) > 1 and layout.cell(next(reversed(earlier.values())), "name")
            is_total = bool(others_have_names) and _adds_up(layout, row, earlier)
        return "a total" if is_total else None
    if any(map(_TOTAL.match, texts)) or (not name and not any(sizes) and _adds_up(layout, row, earlier)):
        return "a total"
    fields = layout.columns.keys() - {"name"}
    if layout.header_row and all(
        read_heading(str(layout.cell(row, field))) == layout.heading(field) for field in fields
    ):
        return "the headings again"
    return None


def _is_caption(layout: Layout, row: list[Cell]) -> bool:
    """One or two cells of words, such as a group's name or "Printed on 3 May"."""
    if sum(map(bool, row)) > 2 or any(_THREE_NUMBERS.search(str(cell)) for cell in row):
        return False
    numbers = [layout.cell(row, field) for field in (*MEASURES, "quantity")]
    measures = [read_amount(cell) for cell in numbers if is_number(cell)]
    has_size = re.search(r"\d", str(layout.cell(row, "size")))
    return not has_size and not any(not amount.unit or unit_named(amount.unit) for amount in measures)


def _adds_up(layout: Layout, row: list[Cell], earlier: Rows) -> bool:
    """Whether the row's sides, or else its quantity or weight, are the sums of the rows before it."""

    def is_sum(field: str, mark: str) -> bool:
        try:
            left = read_amount(layout.cell(row, field)).value(mark)
            for other in earlier.values():
                left -= read_amount(layout.cell(other, field)).value(mark)
                if left < -TOLERANCE:
                    return False
        except InputError:
            return False
        return bool(earlier) and left < TOLERANCE

    if sides := [side for side in SIDES if layout.cell(row, side)]:
        return any(all(is_sum(side, mark) for side in sides) for mark in ".,")
    return not layout.cell(row, "size") and any(
        is_sum(field, mark) for field in ("quantity", "weight", "total_weight") for mark in ".,"
    )

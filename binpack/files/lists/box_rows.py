"""Which rows below the header are boxes, and which are totals, captions or the header again."""

import re
from decimal import Decimal

from binpack.errors import InputError, shown
from binpack.files.lists.cells import Cell, read_amount
from binpack.files.lists.headers import read_heading
from binpack.files.lists.layout import MEASURES, Layout, is_number
from binpack.files.lists.sheets import Sheet
from binpack.model import SIDES

Rows = dict[int, list[Cell]]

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
    sizes = [layout.cell(row, name) for name in (*SIDES, "size") if name in layout.columns]
    numbers = [layout.cell(row, name) for name in (*MEASURES, "quantity") if name in layout.columns]
    texts = [cell for cell in row if isinstance(cell, str) and cell]
    has_size = any(re.match(r"[-+.,]?\d", str(cell)) for cell in sizes)
    if has_size:
        if not layout.cell(row, "name") or any(_BARE_TOTAL.fullmatch(text) for text in texts):
            return "a total" if _adds_up(layout, row, earlier, 1 if layout.cell(row, "name") else 2) else None
        return None
    if any(_TOTAL.match(text) for text in texts):
        return "a total"
    if (
        all(
            read_heading(str(layout.cell(row, name))) == layout.heading(name)
            for name in layout.columns
            if name != "name"
        )
        and layout.header_row
    ):
        return "the headings again"
    if not layout.cell(row, "name") and not any(sizes) and any(numbers) and _adds_up(layout, row, earlier, 1):
        return "a total"
    is_caption = sum(map(bool, row)) <= 2 and not any(_THREE_NUMBERS.search(text) for text in texts)
    is_rule = all(re.fullmatch(r"[-=_*: ]*", str(cell)) for cell in row)
    return "no sizes" if is_rule or (is_caption and not any(map(is_number, numbers))) else None


def _adds_up(layout: Layout, row: list[Cell], earlier: Rows, at_least: int) -> bool:
    """Whether the row's sizes, or else its quantity or weight, are the sums of the rows before it."""
    if len(earlier) < at_least or (
        at_least > 1 and ("name" not in layout.columns or not layout.cell(earlier[next(reversed(earlier))], "name"))
    ):
        return False
    sides = [side for side in SIDES if layout.cell(row, side)]
    for mark in ".,":
        agree = []
        for name in sides or [name for name in ("quantity", "weight", "total_weight") if layout.cell(row, name)]:
            try:
                values = [read_amount(layout.cell(other, name)).value(mark) for other in (row, *earlier.values())]
                agree.append(abs(values[0] - sum(values[1:])) < Decimal("0.01"))
            except InputError:
                agree.append(False)
        if all(agree) if sides else any(agree):
            return True
    return False

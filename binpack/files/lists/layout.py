"""Where a sheet's list is: its header row, and which column holds which field."""

import re
from dataclasses import dataclass, field
from itertools import islice

from binpack.errors import InputError, shown
from binpack.files.lists.cells import Cell, read_amount
from binpack.files.lists.headers import DEPTH, FIELDS, Heading, read_heading
from binpack.files.lists.options import ListOptions
from binpack.files.lists.sheets import HEADER_SEARCH_ROWS, Sheet, header_score
from binpack.model import SIDES
from binpack.units import LENGTH_UNITS, WEIGHT_UNITS, unit_named

MEASURES = (*SIDES, "size", "weight", "total_weight")
_HOW = "(--column {}=HEADING on the command line)"


@dataclass
class Layout:
    header_row: int
    titles: list[str]  # each column's heading as written
    body: dict[int, list[Cell]]  # the rows below the header
    above: dict[int, list[Cell]]
    columns: dict[str, int] = field(default_factory=dict)  # field -> index
    problems: list[str] = field(default_factory=list)

    def label(self, column: int) -> str:
        """A column as its user would look for it."""
        letters = "" if column < 26 else chr(ord("A") + column // 26 - 1)
        letters += chr(ord("A") + column % 26)
        return f"{letters} ({shown(self.titles[column])})" if self.titles[column] else letters

    def heading(self, name: str) -> Heading:
        return read_heading(self.titles[self.columns[name]])

    def cell(self, row: list[Cell], name: str) -> Cell:
        column = self.columns.get(name, len(row))
        return row[column] if column < len(row) else ""

    def cells(self, column: int) -> list[Cell]:
        """A column's first filled cells."""
        return [row[column] for row in islice(self.body.values(), 200) if column < len(row) and row[column]]

    def unit_in_title(self, units: dict[str, str]) -> str:
        """The unit that a line above the header gives, such as "All dimensions in mm"."""
        text = " ".join(str(cell) for row in self.above.values() for cell in row).casefold()
        words = re.findall(r"(?:(?:dimensions?|sizes?|measures|measurements?|lengths?|weights?|units?)(?: are)?"
                           r"(?: in |: *| *[(\[]))(\w+)(?: *(?:and|,|/) *(\w+))?", text)  # fmt: skip
        found = {unit_named(word) for pair in words for word in pair} & set(units)
        return str(found.pop()) if len(found) == 1 else ""


def find_layout(sheet: Sheet, options: ListOptions) -> Layout:
    if not sheet.rows:
        raise InputError("It is empty.")
    header_row = next((row for row in (options.header_row, sheet.header_row) if row is not None), None)
    if header_row is None:
        header_row = _best_header(sheet, options)
    width = max(map(len, sheet.rows.values()))
    layout = Layout(
        header_row,
        _padded(sheet.rows.get(header_row, []), width),
        {number: row for number, row in sheet.rows.items() if number > header_row},
        {number: row for number, row in sheet.rows.items() if number < header_row},
    )
    _join_second_header_row(layout)
    _choose_columns(layout, options)
    _ask_about_gaps(layout, options)
    return layout


def _padded(row: list[Cell], width: int) -> list[str]:
    return [str(cell) for cell in row] + [""] * (width - len(row))


def _best_header(sheet: Sheet, options: ListOptions) -> int:
    """The first row that names the most fields, or 0 if no row looks like a header."""
    named = {title.casefold() for title in options.columns.values() if isinstance(title, str)}
    scores = {
        number: header_score(row) + sum(str(cell).casefold() in named for cell in row)
        for number, row in islice(sheet.rows.items(), HEADER_SEARCH_ROWS)
    }
    best = max(scores, key=lambda number: (min(scores[number], 4), -number))
    if scores[best] >= 2 and not sum(map(is_number, sheet.rows[best])) >= 3:
        return best
    wordy = (number for number in scores if sum(map(bool, sheet.rows[number])) >= 3)
    first = next(wordy, 0)
    return first if first and not any(map(is_number, sheet.rows[first])) else 0


def is_number(cell: Cell) -> bool:
    try:
        read_amount(cell)
    except InputError:
        return False
    return True


def _join_second_header_row(layout: Layout) -> None:
    """Take in a row of units or of sub-headings below the header, or of group headings above it."""
    for number, row in (
        (n, rows.get(n, []))
        for n, rows in ((layout.header_row + 1, layout.body), (layout.header_row - 1, layout.above))
    ):
        cells = _padded(row, len(layout.titles))
        units = sum(bool(unit_named(cell.strip("()[]"))) for cell in cells)
        sides = sum(read_heading(cell).field in (*SIDES, DEPTH) for cell in cells)
        groups = any(read_heading(cell).field == "size" for cell in cells)
        below = number > layout.header_row
        if not layout.header_row or cells == layout.titles or any(map(is_number, row)):
            continue
        if (below and (units or sides >= 3)) or (not below and groups and sum(map(bool, cells)) > 1):
            upper, lower = (layout.titles, cells) if below else (cells, layout.titles)
            layout.titles = _joined(upper, lower)
            (layout.body if below else layout.above).pop(number)


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    titles, group = [], ""
    for top, bottom in zip(upper, lower, strict=True):
        group = top or group
        if read_heading(bottom).field in (*SIDES, DEPTH):
            titles.append(f"{bottom} {read_heading(group).unit}".strip())
        elif top and unit_named(bottom.strip("()[]")):
            titles.append(f"{top} {bottom}")
        else:
            titles.append(top if read_heading(top).field or not bottom else bottom)
    return titles


def _choose_columns(layout: Layout, options: ListOptions) -> None:
    for name, wanted in options.columns.items():
        if wanted is not None:
            layout.columns[name] = _column_called(layout, wanted)
    if len(set(layout.columns.values())) < len(layout.columns):
        layout.problems.append("One column is chosen for two fields.")
    claims: dict[str, list[tuple[int, int]]] = {}
    for column, title in enumerate(layout.titles):
        if (meaning := _meaning(layout, column)) and column not in layout.columns.values():
            claims.setdefault(meaning, []).append((read_heading(title).rank, column))
    spare = [side for side in SIDES if side not in claims and side not in layout.columns]
    if len(spare) == 1 and DEPTH in claims:
        claims[spare[0]] = claims[DEPTH]
    for name in FIELDS:
        if name in claims and name not in options.columns and not _is_covered(name, layout):
            (best_rank, column), *others = sorted(claims[name])
            layout.columns[name] = column
            rivals = [
                other for rank, other in others if rank == best_rank and layout.cells(other) != layout.cells(column)
            ]
            if rivals and name != "name":
                layout.problems.append(
                    f"Columns {layout.label(column)} and {layout.label(rivals[0])} could both be the {name}. "
                    f"Choose one {_HOW.format(name)}."
                )
    if "name" not in layout.columns and "name" not in options.columns:
        for column in unused_columns(layout)[:1]:
            if column == 0 or not any(map(is_number, layout.cells(column))):
                layout.columns["name"] = column


def _meaning(layout: Layout, column: int) -> str | None:
    """A heading's field, where the cells below bear it out: "Units" may hold counts, "kg", "cm" or "pcs"."""
    meaning, cells = read_heading(layout.titles[column]).field, layout.cells(column)
    units = {unit_named(str(cell)) for cell in cells}
    names_units = layout.titles[column].casefold() == "units" and not any(map(is_number, cells))
    if meaning in ("length_unit", "weight_unit") or names_units:
        return "length_unit" if units & set(LENGTH_UNITS) else "weight_unit" if units & set(WEIGHT_UNITS) else None
    return meaning if cells or meaning in (*MEASURES, "quantity") else None


def _is_covered(name: str, layout: Layout) -> bool:
    """Whether columns already chosen say the same."""
    has_sides = all(side in layout.columns for side in SIDES)
    return {"size": has_sides, "total_weight": "weight" in layout.columns}.get(
        name, name in SIDES and "size" in layout.columns
    )


def _column_called(layout: Layout, wanted: str | int) -> int:
    for column, title in enumerate(layout.titles):
        if isinstance(wanted, str) and title.casefold() == wanted.strip().casefold():
            return column
    if str(wanted).isdecimal() and len(str(wanted)) < 5 and 1 <= int(wanted) <= len(layout.titles):
        return int(wanted) - 1
    raise InputError(
        f"There is no column {shown(wanted)}. The headings are {', '.join(map(shown, filter(None, layout.titles)))}."
    )


def unused_columns(layout: Layout) -> list[int]:
    return [c for c in range(len(layout.titles)) if c not in layout.columns.values() and layout.cells(c)]


def _ask_about_gaps(layout: Layout, options: ListOptions) -> None:
    if "size" not in layout.columns and (missing := [side for side in SIDES if side not in layout.columns]):
        seen = ", ".join(shown(title) for title in layout.titles[:20] if title)
        found = f"The headings in row {layout.header_row} are {seen}" if seen else "There is no row of headings"
        layout.problems.append(
            f"No column gives the {' or '.join(missing)}. {found}. Choose the column {_HOW.format(missing[0])}."
        )
        return
    for name in MEASURES:
        heading = layout.heading(name) if name in layout.columns else Heading(None)
        units, chosen = (WEIGHT_UNITS, options.weight_unit) if "weight" in name else (LENGTH_UNITS, options.length_unit)
        strange = heading.unit if heading.unit not in units else ""
        if (strange or (heading.aside and not heading.unit and not chosen)) and name not in options.columns:
            layout.problems.append(
                f"Column {layout.label(layout.columns[name])}: {shown(strange or heading.aside)} is not one of the "
                f"units {', '.join(units)}. Choose the unit, or confirm the column {_HOW.format(name)}."
            )
    # An unknown column of numbers may be the very quantity or weight that seems to be missing.
    unknown = [
        column
        for column in unused_columns(layout)
        if read_heading(layout.titles[column]).field is None
        and 2 * sum(map(is_number, layout.cells(column))) > len(layout.cells(column))
        and [str(cell) for cell in layout.cells(column)] != [str(n + 1) for n in range(len(layout.cells(column)))]
    ]
    for name in ("weight", "quantity"):
        if unknown and not {name, f"total_{name}"} & {*layout.columns, *options.columns}:
            layout.problems.append(
                f"No column is headed {name}, but column {layout.label(unknown[0])} holds numbers. Choose the {name} "
                f"column, or say that there is none (--column {name}=HEADING or --column {name}= on the command line)."
            )
    # Overlooking this rule would put boxes on top of fragile ones.
    for column in unused_columns(layout):
        if re.search("(?i)stack|stapel|fragil", layout.titles[column]) and not {"stackable", "fragile"} & {
            *layout.columns,
            *options.columns,
        }:
            layout.problems.append(
                f"Column {layout.label(column)} may be a rule on stacking, but is not understood. Say how to read it, "
                "or that it is not needed (--column stackable=HEADING or --column stackable= on the command line)."
            )

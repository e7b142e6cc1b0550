"""Text files and DataFrames as a sheet of cells. Workbooks are in `workbook`."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from numbers import Real
from typing import TYPE_CHECKING, Any

from binpack.errors import InputError
from binpack.files.lists.cells import Cell, Stored, tidy
from binpack.files.lists.headers import OTHER, read_heading
from binpack.limits import MAX_COLUMNS, MAX_ROWS

if TYPE_CHECKING:
    import pandas as pd

HEADER_SEARCH_ROWS = 60
DELIMITERS = ",;\t|"


@dataclass
class Sheet:
    """Rows of cells, keyed by the number that a spreadsheet shows beside them."""

    rows: dict[int, list[Cell]]
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)  # of all the workbook's sheets
    header_row: int | None = None  # where the source itself says so


def keep_rows(rows: Iterable[Sequence[Cell]], first: int = 1, max_rows: int = MAX_ROWS) -> dict[int, list[Cell]]:
    """Number the rows and keep those that hold anything."""
    kept = {}
    for number, row in enumerate(rows, start=first):
        if any(row):
            if any(row[MAX_COLUMNS:]):
                raise InputError(f"Row {number} has more than {MAX_COLUMNS} columns, which is the limit.")
            kept[number] = list(row[:MAX_COLUMNS])
            if len(kept) > max_rows:
                raise InputError(f"It has more than {max_rows:,} rows, which is the limit.")
    return kept


def header_score(row: Sequence[Cell]) -> int:
    """How many different fields a row names."""
    return len(
        {read_heading(cell).field for cell in row[:MAX_COLUMNS] if isinstance(cell, str) and cell} - {None, OTHER}
    )


def text_sheet(text: str, max_rows: int = MAX_ROWS) -> Sheet:
    """Split at the delimiter that Excel's "sep=" line names, or else at the one that gives the best header."""
    stated = re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.IGNORECASE)
    if stated:
        text, delimiter = text[stated.end() - 1 :], stated[1]
    else:
        delimiter = max(DELIMITERS, key=lambda candidate: _fit(text[:200_000], candidate))
    reader = _reader(text, delimiter)
    try:
        rows = keep_rows(([tidy(cell) for cell in row] if any(row) else () for row in reader), max_rows=max_rows)
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} cannot be read ({error}); look for an unclosed quote.") from None
    for number, row in rows.items():
        # An opening quote with no partner swallows the rows after it.
        if any(str(cell).partition("\n")[2].count(delimiter) >= max(3, len(row) - 1) for cell in row):
            raise InputError(f"Row {number} has a quotation mark that is not closed.")
    return Sheet(rows, delimiter)


def _reader(text: str, delimiter: str) -> Any:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ")


def _fit(text: str, delimiter: str) -> tuple[int, int]:
    try:
        rows = list(islice(filter(any, _reader(text, delimiter)), HEADER_SEARCH_ROWS))
    except csv.Error:
        return 0, 0
    widths = sorted(map(len, rows)) or [0]
    return max(map(header_score, rows), default=0), widths[len(widths) // 2]


def frame_sheet(frame: "pd.DataFrame") -> Sheet:
    """Rows count from 1, below the column names."""
    if len(frame) > MAX_ROWS or frame.shape[1] > MAX_COLUMNS:
        raise InputError(f"The table is over the limit of {MAX_ROWS:,} rows and {MAX_COLUMNS} columns.")
    if frame.index.name is not None and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    body = frame.astype(object)
    rows = body.where(body.notna(), None).itertuples(index=False, name=None)
    cells = ([to_cell(value) for value in row] for row in (frame.columns, *rows))
    return Sheet(keep_rows(cells, first=0), header_row=0)


def to_cell(value: Any) -> Cell:
    if value is None:
        return ""
    if isinstance(value, Real) and not isinstance(value, bool) and abs(value) < 1e30:  # type: ignore[operator]
        return Stored(int(value) if value % 1 == 0 else float(value))  # type: ignore[call-overload]
    return tidy(str(value))

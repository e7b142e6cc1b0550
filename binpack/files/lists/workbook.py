"""An xlsx workbook as a sheet of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from binpack.errors import InputError, shown
from binpack.files.lists.cells import Cell, Stored
from binpack.files.lists.sheets import HEADER_SEARCH_ROWS, Sheet, header_score, keep_rows, to_cell
from binpack.limits import MAX_ROWS, MAX_WORKBOOK_BYTES
from binpack.units import unit_named

NO_RESULT = "(a formula with no saved result)"
_FILLED_ROW = re.compile(rb"</(?:\w+:)?(?:v|is)></(?:\w+:)?c>(?:<(?:\w+:)?c [^>]*/>)*</(?:\w+:)?row>")
_MERGE = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^>]*hidden="(?:1|true)"')


class UnclearSheetError(InputError):
    """The user has to choose one of the workbook's sheets."""

    def __init__(self, message: str, names: list[str]) -> None:
        super().__init__(message)
        self.names = names


def workbook_sheet(data: bytes, name: str | None) -> Sheet:
    """The named sheet, or else the only one that looks like a cargo list."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            # zipfile never unpacks more than an entry declares, so the sum is a true bound.
            unpacked = sum(entry.file_size for entry in archive.infolist())
            if unpacked > MAX_WORKBOOK_BYTES:
                raise InputError(
                    f"It unpacks to {unpacked / 1e6:,.0f} MB; the limit is {MAX_WORKBOOK_BYTES // 10**6} MB."
                )
            return _read(data, archive, name)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(
            f"It is not a readable xlsx workbook ({shown(error)}). Save it again as xlsx or CSV."
        ) from None


def _read(data: bytes, archive: zipfile.ZipFile, name: str | None) -> Sheet:
    import openpyxl  # Slow to import, and most files are not workbooks.

    for entry in archive.namelist():
        if "worksheets/" in entry and any(islice(_FILLED_ROW.finditer(archive.read(entry)), MAX_ROWS, None)):
            raise InputError(f"A sheet has more than {MAX_ROWS:,} rows, which is the limit.")
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    names = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if name is None:
        lists = [title for title in names if _looks_like_a_list(book[title])]
        if len(lists) > 1:
            listed = ", ".join(map(shown, lists))
            raise UnclearSheetError(
                f"Several sheets hold a list: {listed}. Choose one (--sheet on the command line).", names
            )
        name = (lists or names)[0]
    if name not in book.sheetnames:
        raise UnclearSheetError(f"It has no sheet {shown(name)}, only {', '.join(map(shown, names))}.", names)

    sheet = Sheet(keep_rows(_rows(book[name])), names=names)
    if len(names) > 1:
        sheet.notes.append(f"Read from the sheet {shown(name)}.")
    # In read-only mode, which keeps memory small, openpyxl tells nothing of merged cells or hidden rows.
    xml = archive.read(book[name]._worksheet_path)
    _spread_merged_cells(sheet, _MERGE.findall(xml))
    if hidden := len(_HIDDEN_ROW.findall(xml)):
        sheet.notes.append(f"Hidden or filtered rows were read like the others: there are {hidden:,}.")
    if re.search(rb"</(?:\w+:)?f>(?:<(?:\w+:)?v ?/>|<v></v>)?</(?:\w+:)?c>", xml):
        _mark_missing_results(sheet, openpyxl.load_workbook(io.BytesIO(data), read_only=True)[name], book[name])
    return sheet


def _looks_like_a_list(worksheet: Any) -> bool:
    return any(header_score(row) >= 3 for row in islice(_rows(worksheet), HEADER_SEARCH_ROWS))


def _rows(worksheet: Any) -> Iterator[list[Cell]]:
    worksheet.reset_dimensions()  # Some programs write a wrong size, which would cut the list short.
    for row in islice(worksheet.iter_rows(), 2**20):
        yield [_cell(cell) for cell in row]


def _cell(cell: Any) -> Cell:
    value = to_cell(cell.value)
    if not isinstance(value, Stored) or cell.number_format == "General":
        return value
    form = cell.number_format or ""
    if "%" in form:
        return f"{value.value:%}"
    unit = unit_named(re.sub(r'[\d#?.,"\\_ ]', "", form.split(";")[0]))
    return Stored(value.value, unit or "", len(form) if set(form) == {"0"} else 0)


def _spread_merged_cells(sheet: Sheet, ranges: list[bytes]) -> None:
    """A cell merged downwards speaks for each of its rows."""
    from openpyxl.utils import range_boundaries

    for cells in ranges[:MAX_ROWS]:
        column, top, _, bottom = range_boundaries(cells.decode())
        if column <= len(sheet.rows.get(top, [])):
            for number in range(top + 1, min(bottom, top + MAX_ROWS) + 1):
                if (row := sheet.rows.get(number)) is None:
                    break
                row += [""] * (column - len(row))
                row[column - 1] = sheet.rows[top][column - 1]


def _mark_missing_results(sheet: Sheet, formulas: Any, values: Any) -> None:
    """A formula that was never calculated must not pass for an empty cell."""
    formulas.reset_dimensions()
    for number, (written, results) in enumerate(zip(formulas.iter_rows(), values.iter_rows(), strict=False), start=1):
        for column, (formula, result) in enumerate(zip(written, results, strict=False)):
            if formula.data_type == "f" and result.value is None and result.data_type == "n" and number in sheet.rows:
                sheet.rows[number][column : column + 1] = [NO_RESULT]

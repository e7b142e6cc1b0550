"""A list's rows of boxes, read cell by cell. Faults are collected, so that all can be told at once."""

from collections.abc import Callable
from typing import TypeVar

from binpack.errors import InputError, shown
from binpack.files.lists.box_rows import Rows
from binpack.files.lists.cells import Cell
from binpack.files.lists.layout import Layout

Value = TypeVar("Value")


class Body:
    def __init__(self, layout: Layout, rows: Rows) -> None:
        self.layout, self.rows = layout, rows
        self.faults: dict[tuple[int, int], str] = {}  # by row and column

    def cell(self, number: int, name: str) -> Cell:
        return self.layout.cell(self.rows[number], name)

    def read(self, number: int, name: str, reader: Callable[[Cell], Value]) -> Value | None:
        """What the reader makes of a row's cell for a field, or None after noting its fault."""
        try:
            return reader(self.cell(number, name))
        except InputError as error:
            self.refuse(number, name, str(error))
            return None

    def refuse(self, number: int, name: str, reason: str) -> None:
        cell, column = self.cell(number, name), self.layout.columns[name]
        what = shown(str(cell)) if cell else f"the {name.replace('_', ' ')}"
        self.faults.setdefault((number, column), f"Row {number}, column {self.layout.label(column)}: {what} {reason}.")

    def is_faulty(self, number: int) -> bool:
        return any((number, column) in self.faults for column in self.layout.columns.values())

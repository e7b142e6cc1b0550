"""What one cell says: a number with its unit, three sides, yes or no, or a name.

Errors here finish the sentence "The value ...".
"""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from binpack.errors import InputError
from binpack.model import SIDES
from binpack.units import LENGTH_UNITS, WEIGHT_UNITS, unit_named


class Stored(NamedTuple):
    """A number that a spreadsheet holds as a number. Its cell format may add a unit or leading zeros."""

    value: float
    unit: str = ""
    digits: int = 0

    def __str__(self) -> str:
        return str(int(self.value)).zfill(self.digits) if self.value % 1 == 0 else str(self.value)


Cell = str | Stored  # an empty cell is ""

_NUMBER = r"\+?(?:\d[\d.,'’ ]*\d|\d|[.,]\d+)(?:[.,](?!\d))?(?:[eE][+-]?\d{1,2})?"
_AMOUNT = re.compile(rf"({_NUMBER})\s*([^\d\s.,+\-/][^\d]*)?")
_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060"
_FRACTION = re.compile(r"(\d+)[ -](\d{1,2})[/⁄](2|4|8|16|32)(?!\d)")
_WRITTEN_WITH = {
    point: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}([{group}'’ ])(?:\d{{3}}\1)*\d{{3}})(?:\{point}\d*)?(?:[eE][+-]?\d+)?")
    for point, group in (".,", ",.")
}
_COUNTED_IN = re.compile(r"(x|×|pcs?|pieces?|ea|each|units?|box(es)?|cartons?|ctns?|cases?|pallets?|stk|st|stück)\.?")

TICKS = {"x", "✓", "✔", "☑", "✅", "√"}
YES = TICKS | {
    "yes",
    "y",
    "true",
    "t",
    "1",
    "on",
    "ja",
    "j",
    "oui",
    "si",
    "sí",
    "sim",
    "ya",
    "tak",
    "да",
    "是",
}
YES |= {"wahr", "vrai", "verdadero", "waar", "vero"}
_NO = {
    "no",
    "n",
    "false",
    "f",
    "0",
    "off",
    "nein",
    "non",
    "nee",
    "não",
    "nao",
    "nie",
    "nej",
    "tidak",
    "нет",
    "否",
}
_NO |= {"falsch", "faux", "falso", "onwaar", "✗", "✘", "☐", "❌"}


class Amount(NamedTuple):
    """A number as read with a decimal point and with a decimal comma; None where it cannot be read so."""

    with_point: Decimal | None
    with_comma: Decimal | None
    unit: str = ""

    @property
    def readings(self) -> tuple[Decimal | None, Decimal | None]:
        return self.with_point, self.with_comma

    @property
    def decimal_mark(self) -> str | None:
        """The mark that this number shows its list to use, if it shows that."""
        return "." if self.with_comma is None else "," if self.with_point is None else None

    def value(self, decimal_mark: str | None) -> Decimal:
        readings = {mark: value for mark, value in zip(".,", self.readings, strict=True) if value is not None}
        if decimal_mark in readings:
            return readings[str(decimal_mark)]
        if len(set(readings.values())) > 1:
            small, large = sorted(readings.values())
            raise InputError(
                f"could be {small.normalize():f} or {large:f}: choose the decimal mark (--decimal on the command line)"
            )
        return next(iter(readings.values()))

    def unit_of(self, what: str) -> str:
        """The short name of its unit of "length" or of "weight"; "" if it has none."""
        units = LENGTH_UNITS if what == "length" else WEIGHT_UNITS
        unit = unit_named(self.unit) or self.unit
        if unit and unit not in units:
            raise InputError(f"is not a number with a {what} unit ({', '.join(units)})")
        return unit


def tidy(text: str) -> str:
    """A cell's text without the padding and invisible characters that copying brings along."""
    text = text.strip().strip(_INVISIBLE).strip()
    if len(text) > 3 and text.startswith('="') and text.endswith('"') and '"' not in text[2:-1]:
        return text[2:-1]  # how exporters keep Excel from eating the zeros of 007
    return text


def read_amount(cell: Cell) -> Amount:
    """The number in a cell.

    >>> read_amount("1.234,5 kg").value(None), read_amount("1,200").value("."), read_amount("1,200").value(",")
    (Decimal('1234.5'), Decimal('1200'), Decimal('1.200'))
    """
    if isinstance(cell, Stored):
        if not 0 <= cell.value < 1e30:
            raise InputError("is negative" if cell.value < 0 else "is too large")
        return Amount(Decimal(repr(cell.value)), Decimal(repr(cell.value)), cell.unit)
    if not cell:
        raise InputError("is missing")
    if cell.isdecimal() and len(cell) < 30:
        return Amount(Decimal(cell), Decimal(cell))
    text = unicodedata.normalize("NFKC", re.sub("(?<=[0-9])(?=[¼½¾⅛⅜⅝⅞])", " ", cell[:100]).replace("″", '"')).lstrip(
        "'"
    )
    if fraction := _FRACTION.match(text):
        whole, top, bottom = map(Decimal, fraction.groups())
        return Amount(whole + top / bottom, whole + top / bottom, text[fraction.end() :].strip())
    found = _AMOUNT.fullmatch(text) if len(cell) < 100 else None
    if found:
        digits = found[1].lstrip("+")
        with_point, with_comma = (
            Decimal(re.sub(rf"[^\d{mark}eE+-]", "", digits).replace(",", ".")) if form.fullmatch(digits) else None
            for mark, form in _WRITTEN_WITH.items()
        )
        if with_point is not None or with_comma is not None:
            return Amount(with_point, with_comma, (found[2] or "").strip())
    raise InputError("is negative" if re.match(r"[-−]\s*\d", text) else "is not a number")


def read_size(cell: Cell) -> list[Amount]:
    """Three sides. A unit at the end holds for those that have none."""
    parts = re.split(r"[x×*✕]|\bby\b", str(cell)[:300], flags=re.IGNORECASE)
    if len(parts) != 3:
        raise InputError("is not three numbers like 60 x 40 x 30" if cell else "is missing")
    amounts = [read_amount(part.strip()) for part in parts]
    return [amount._replace(unit=amount.unit or amounts[-1].unit) for amount in amounts]


def read_quantity(cell: Cell, decimal_mark: str | None) -> int:
    amount = read_amount(cell)
    if amount.unit and not _COUNTED_IN.fullmatch(amount.unit.casefold()):
        raise InputError("is not a number of boxes")
    if decimal_mark is None:  # 1,200 boxes cannot be 1.2
        whole = [value if value and value == value.to_integral_value() else None for value in amount.readings]
        amount = Amount(whole[0], whole[1]) if any(whole) else amount
    value = amount.value(decimal_mark)
    if value < 1 or value != value.to_integral_value():
        raise InputError("is not a whole number of boxes")
    return int(value)


def read_yes_no(cell: Cell) -> bool:
    word = re.sub(r"[.,]0*$|\ufe0f", "", str(cell).casefold())
    if word not in YES and word not in _NO:
        raise InputError("is neither yes nor no")
    return word in YES


def read_sides(cell: Cell) -> tuple[str, ...]:
    """The sides that may point up, such as "height, width", "H W" or "any"."""
    words = re.findall(r"\w+", str(cell).casefold())
    if words in (["any"], ["all"]):
        return SIDES
    if len(words) == 1 and set(words[0]) <= set("lwh"):
        words = list(words[0])
    names = {spelling: side for side in SIDES for spelling in (side, side[0])}
    sides = tuple(names.get(word, "") for word in words if word not in ("and", "or"))
    if not sides or not all(sides):
        raise InputError("is not a list of sides (length, width, height, or any)")
    return sides


def read_name(cell: Cell) -> str:
    # The apostrophe is the guard that spreadsheets and our own exports put before a would-be formula.
    return re.sub(r"^'(?=[=+\-@])", "", unicodedata.normalize("NFC", str(cell).replace("\xa0", " ")))

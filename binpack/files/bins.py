"""Bins by name or as typed, converted to the units of the cargo."""

import re
from decimal import ROUND_DOWN, Decimal
from typing import NamedTuple

from binpack.errors import InputError, shown
from binpack.files.lists.cells import read_size
from binpack.model import Bin
from binpack.units import LENGTH_UNITS, WEIGHT_UNITS, convert


class Preset(NamedTuple):
    title: str
    millimetres: tuple[int, int, int]
    payload_kg: int


# Typical inside measures. Real containers differ a little by maker and carrier.
PRESETS = {
    "20ft": Preset("20 ft container", (5898, 2352, 2393), 28_200),
    "40ft": Preset("40 ft container", (12_032, 2352, 2393), 26_700),
    "40ft-hc": Preset("40 ft high-cube container", (12_032, 2352, 2698), 26_500),
    "eur-pallet": Preset("EUR pallet, loaded 1.8 m high", (1200, 800, 1800), 1500),
}
_OTHER_NAMES = {"40hc": "40ft-hc", "40fthighcube": "40ft-hc", "eur": "eur-pallet", "europallet": "eur-pallet"}


def bin_from_text(text: str, length_unit: str, weight_unit: str) -> tuple[Bin, list[str]]:
    """The bin that a preset's name or "LxWxH" stands for, and notes on what was assumed.

    >>> bin_from_text("eur-pallet", "cm", "kg")[0]
    Bin(length=120, width=80, height=180, max_payload=1500)
    """
    names = {name.replace("-", ""): name for name in PRESETS} | _OTHER_NAMES
    if preset := names.get(re.sub(r"[\s_-]", "", text.casefold())):
        return _preset_bin(PRESETS[preset], length_unit, weight_unit)
    try:
        amounts = read_size(text)
        # A typed point is a decimal point; only "1,200" stays in doubt.
        sides = [(amount.value(None if "," in text else "."), amount.unit_of("length")) for amount in amounts]
    except InputError as error:
        raise InputError(
            f"The bin {shown(text)} {error}. Write it like 587x233x220, or name one of {', '.join(PRESETS)}."
        ) from None
    length, width, height = (_length(side, unit, length_unit) if unit else float(side) for side, unit in sides)
    return Bin(length, width, height), []


def _preset_bin(preset: Preset, length_unit: str, weight_unit: str) -> tuple[Bin, list[str]]:
    length, width, height = (_length(Decimal(side), "mm", length_unit) for side in preset.millimetres)
    if weight_unit not in WEIGHT_UNITS:
        note = f"The weights have no unit, so the payload limit of {preset.payload_kg:,} kg is not applied."
        return Bin(length, width, height), [note]
    return Bin(length, width, height, _down(convert(Decimal(preset.payload_kg), "kg", weight_unit))), []


def _length(value: Decimal, unit: str, cargo_unit: str) -> float:
    if cargo_unit not in LENGTH_UNITS:
        raise InputError(
            "The cargo's lengths have no unit, so the bin cannot be converted to it. Choose the length unit "
            "(--length-unit on the command line), or give the bin as plain numbers."
        )
    return _down(convert(value, unit, cargo_unit))


def _down(value: Decimal) -> float:
    return float((value * 1000).to_integral_value(ROUND_DOWN) / 1000)

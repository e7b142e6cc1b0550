"""Units of length and weight: their spellings, and exact conversion."""

from decimal import Decimal

from binpack.errors import InputError, shown

# In millimetres and in grams.
LENGTH_UNITS = {"mm": "1", "cm": "10", "dm": "100", "m": "1000", "in": "25.4", "ft": "304.8"}
WEIGHT_UNITS = {"g": "1", "kg": "1000", "t": "1000000", "oz": "28.349523125", "lb": "453.59237"}

_SPELLINGS = {
    "mm": "millimetre millimeter",
    "cm": "cms centimetre centimeter zentimeter",
    "dm": "decimetre decimeter",
    "m": "metre meter mtr",
    "in": "ins inch inches \" ″ ” '' zoll",
    "ft": "foot feet ' ′ ’",
    "g": "gr gm gram gramme gramm",
    "kg": "kgs kilo kilogram kilogramme kilogramm",
    "t": "tonne",
    "oz": "ounce",
    "lb": "lbs pound",
}
_UNIT_OF = {
    spelling + plural: unit
    for unit, others in _SPELLINGS.items()
    for spelling in (unit, *others.split())
    for plural in (("", "s") if len(spelling) > 3 else ("",))
}


def unit_named(spelling: str) -> str | None:
    """The unit's short name, or None if this is not a unit.

    >>> unit_named("Inches"), unit_named("KGS."), unit_named("boxes")
    ('in', 'kg', None)
    """
    return _UNIT_OF.get(spelling.strip().rstrip(".").casefold())


def checked_unit(spelling: object, units: dict[str, str], what: str) -> str:
    unit = unit_named(spelling) if isinstance(spelling, str) else None
    if unit is None or unit not in units:
        raise InputError(f"The {what} unit must be one of {', '.join(units)}; not {shown(spelling)}.")
    return unit


def convert(value: Decimal, unit: str, to_unit: str) -> Decimal:
    """The same length or weight in another unit.

    >>> float(convert(Decimal(12), "in", "cm"))
    30.48
    """
    if unit == to_unit:
        return value
    sizes = LENGTH_UNITS if unit in LENGTH_UNITS else WEIGHT_UNITS
    return value * Decimal(sizes[unit]) / Decimal(sizes[to_unit])


def labelled(name: str, unit: str) -> str:
    """A heading with its unit, if there is one."""
    return f"{name} ({unit})" if unit else name

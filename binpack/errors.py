"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the place, for a person to read."""


def shown(value: object) -> str:
    """A value as an error message quotes it: on one line, and never a screenful.

    >>> shown("12 kg")
    "'12 kg'"
    """
    if isinstance(value, int) and value.bit_length() > 200:
        return "a number of over 60 digits"
    if isinstance(value, list | tuple | dict) and len(value) > 8:
        return f"{len(value):,} values"
    text = repr(value) if isinstance(value, str) else " ".join(str(value).split())
    return text if len(text) <= 60 else text[:57] + "..."

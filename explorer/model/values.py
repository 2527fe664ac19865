"""The values of the user's attributes: as numbers, as text, and as typed into a cell."""

import math
import re
from collections.abc import Collection, Container, Iterable

import numpy as np

from explorer.runtime.arrays import Array, Floats

Value = bool | int | float | str | None
# The columns that the program computes, each with the result of the analysis that it needs.
COMPUTED = {"degree": None, "component": None, "eccentricity": "distances", "colour": "colouring"}
_NUMBER = re.compile(r"[+-]?((0|[1-9][0-9]{0,300})(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_LARGEST = np.finfo(np.float64).max.item()


def computed_name(name: str, attributes: Container[str]) -> str:
    """What a computed column is called: it gives way to an attribute of its name."""
    return f"{name} (computed)" if name in attributes else name


def column_names(attributes: Collection[str]) -> list[str]:
    return [*attributes, *(computed_name(name, attributes) for name in COMPUTED)]


def needed_results(names: Iterable[str | None], attributes: Container[str]) -> list[str]:
    """What the analysis must find for these columns."""
    chosen = set(names)
    return [task for name, task in COMPUTED.items() if task and computed_name(name, attributes) in chosen]


def kinds(cells: Array) -> set[type]:
    """The types of the values that are not missing."""
    return set(map(type, (cells if cells.dtype == object else cells[:1]).tolist())) - {type(None)}


def is_numeric(cells: Array) -> bool:
    found = kinds(cells)
    return bool(found) and found <= {int, float}


def as_numbers(cells: Array) -> Floats:
    """NaN stands for whatever is no finite number. Many files hold their numbers as texts."""
    if cells.dtype != object:
        return cells.astype(np.float64)
    return np.fromiter(map(_number, cells), np.float64, len(cells))


def _number(cell: Value) -> float:
    if isinstance(cell, str):
        cell = float(cell) if _NUMBER.fullmatch(cell.strip()) else None
    return float(cell) if cell is not None and abs(cell) <= _LARGEST else math.nan


def shown_value(value: object) -> str:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def short_value(value: object) -> str:
    """For a figure, which has no room for seventeen digits."""
    return f"{value:.7g}" if isinstance(value, float) else shown_value(value)


def typed_value(text: str, cells: Array) -> Value:
    """What a person means by typing this among these values. In a column of texts, 007 stays a text."""
    word, found = text.strip(), kinds(cells)
    if not word or found == {str}:
        return text if word else None
    if word.lower() in ("true", "false"):
        return word.lower() == "true"
    if not _NUMBER.fullmatch(word) or math.isinf(float(word)):
        return text
    return int(word) if word.lstrip("+-").isdecimal() and found != {float} else float(word)

"""Attributes on their way in: the values that a file gives its vertices or edges, and their types."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.formats.common.names import guard, tidy
from explorer.formats.common.slices import SLICE, slices
from explorer.model.values import Value
from explorer.runtime.arrays import Array
from explorer.runtime.progress import Progress

MOST_ATTRIBUTES = 1000
WEIGHT = "weight"
ORIGINAL_ID = "original_id"
# Numbers with a zero in front, such as postcodes, are text.
_WHOLE = r"[+-]?+(?:0|[1-9][0-9]{0,39}+)"
_REAL = r"[+-]?+(?:(?:0|[1-9][0-9]{0,39}+)(?:\.[0-9]*+)?+|\.[0-9]++)(?:[eE][+-]?+[0-9]{1,3}+)?+"
_IS_WHOLE, _IS_REAL = re.compile(_WHOLE).fullmatch, re.compile(_REAL).fullmatch
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]++,[0-9]++")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_TRUTH = {"true": True, "false": False}
_MISSING = {"", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "NULL", "None"}
_PAIR = re.compile(
    r"""(['"])(.*?)\1: (?:np\.\w++\()?('[^']*+'|"[^"]*+"|\([^()]*+\)|\[[^\[\]]*+\]|[^,})]++)"""
)


class Data:
    """Values by attribute and row. Rows may come in any order, and need not all come."""

    def __init__(self, untyped: bool = False) -> None:
        self.cells: dict[str, list[Value]] = {}
        self.defaults: dict[str, Value] = {}
        self.untyped = untyped  # the file has only text, so each column's content tells its type
        self.overflowed = False
        self.slips: dict[str, str] = {}  # for a column of mostly numbers, a cell that keeps it text

    def _reaching(self, name: str, row: int) -> list[Value]:
        if name not in self.cells and len(self.cells) >= MOST_ATTRIBUTES:
            self.overflowed = True
            return []
        cells = self.cells.setdefault(name, [])
        cells += [None] * (row - len(cells))
        return cells

    def put(self, name: str, row: int, value: Value) -> None:
        cells = self.cells.get(name)
        if cells is not None and len(cells) == row:
            cells.append(value)
        else:
            self._reaching(name, row)[row : row + 1] = [value]

    def update(self, row: int, values: Mapping[str, Value]) -> None:
        for name, value in values.items():
            self.put(name, row, value)

    def extend(self, name: str, first_row: int, values: Iterable[Value]) -> None:
        self._reaching(name, first_row).extend(values)

    def complete(self, count: int, progress: Progress) -> dict[str, list[Value]]:
        """Each attribute that has a value anywhere, with `count` values of their final types."""
        for name in dict.fromkeys((*self.cells, *self.defaults)):
            progress.check()
            cells = self._reaching(name, count)
            if (default := self.defaults.get(name)) is not None:
                cells[:] = [default if cell is None else cell for cell in cells]
            if self.untyped:
                cells[:] = typed(cells, progress)
                texts = [cell for cell in cells[:SLICE] if isinstance(cell, str) and cell not in _MISSING]
                words = [text for text in texts if isinstance(number(text), str)]
                if 0 < 2 * len(words) < len(texts):
                    self.slips[name] = words[0]
        self.untyped, self.defaults = False, {}
        self.cells = {name: cells for name, cells in self.cells.items() if cells.count(None) < len(cells)}
        return self.cells

    def named(self, word: str) -> str | None:
        """The attribute of this name, in any letter case."""
        return (
            word if word in self.cells else next((name for name in self.cells if name.lower() == word), None)
        )


def number(text: str) -> Value:
    """An int or a float as the text spells it, None for NaN, and any other text as it is."""
    if _IS_WHOLE(text):
        return int(text)
    if "_" in text:  # Python would make 12 of the name 1_2
        return text
    try:
        value = float(text)
    except ValueError:
        return text
    return value if math.isfinite(value) else None if math.isnan(value) else text


def declared(text: str, kind: str) -> Value:
    """A value of one of the types of GraphML, GEXF and XGMML. One that is not of its type stays text."""
    if kind in ("int", "integer", "long", "short", "byte", "biginteger"):
        return number(text.strip()) if text.strip() else None
    if kind in ("float", "double", "real", "bigdecimal"):
        value = number(text.strip()) if text.strip() else None
        return float(value) if isinstance(value, int) else value
    if kind == "boolean":
        return {**_TRUTH, "1": True, "0": False, "": None}.get(text.strip().lower(), text)
    return text


def plain(value: Any) -> Value:
    """A Python object as a cell. Lists and dictionaries become their JSON."""
    value = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
    if isinstance(value, float):
        return value if math.isfinite(value) else None if math.isnan(value) else str(value)
    if value is None or (isinstance(value, int | str) and type(value) in (bool, int, str)):
        return value
    try:
        return json.dumps(value, ensure_ascii=False) if isinstance(value, list | tuple | dict) else str(value)
    except (TypeError, ValueError):
        return str(value)


@lru_cache(1024)
def in_dictionary(text: str) -> Mapping[str, Value]:
    """The entries of a printed dictionary, such as networkx's {'weight': 2}, as cells of a table."""
    return {name: value[1:-1] if value[0] in "'\"" else value for _, name, value in _PAIR.findall(text)}


def _texts(cells: Sequence[Value], progress: Progress) -> Iterator[str]:
    for part in slices(cells, progress):
        yield from {cell for cell in part if isinstance(cell, str)} - _MISSING


def typed(cells: Sequence[Value], progress: Progress) -> list[Value]:
    """A column of a table: numbers if all are numbers, truth values if all are, and otherwise text."""
    if next(_texts(cells, progress), None) is not None:
        if all(map(_IS_REAL, _texts(cells, progress))):
            return [(None if c in _MISSING else number(c)) if isinstance(c, str) else c for c in cells]
        if all(text.lower() in _TRUTH for text in _texts(cells, progress)):
            return [_TRUTH.get(cell.lower()) if isinstance(cell, str) else cell for cell in cells]
        # "1,234" alone may as well be a thousand and more.
        if all(_IS_WHOLE(text) or _DECIMAL_COMMA.fullmatch(text) for text in _texts(cells, progress)) and any(
            "," in text and not _THOUSANDS.fullmatch(text) for text in _texts(cells, progress)
        ):
            return typed([c.replace(",", ".") if isinstance(c, str) else c for c in cells], progress)
    return [_unguarded(cell) if isinstance(cell, str) else cell for cell in cells]


def is_guarded(text: str) -> bool:
    """Whether an apostrophe in front of this text would be there to keep it text."""
    bare = text.lstrip("'")
    return (
        guard(text) != text
        or bool(_IS_REAL(bare) or _DECIMAL_COMMA.fullmatch(bare))
        or bare.lower() in _TRUTH
    )


def _unguarded(cell: str) -> str | None:
    return cell[1:] if cell.startswith("'") and is_guarded(cell[1:]) else tidy(cell) or None


def as_array(cells: Sequence[Value]) -> Array:
    return np.fromiter(cells, object, len(cells))

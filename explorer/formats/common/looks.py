"""Colours, shapes and sizes as other programs spell them."""

import contextlib
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from explorer.formats.common.data import Data
from explorer.model import style
from explorer.model.columns import Column, Owner
from explorer.model.style import COLOUR, DASH, EDGE_COLOUR, SHAPE, SIZE, STYLES, WIDTH, Style
from explorer.model.values import Value
from explorer.runtime.arrays import Array

# A reader gathers the drawing along with the attributes, under names that no attribute has.
DRAWN = "\0"
X, Y, NAME = DRAWN + "x", DRAWN + "y", DRAWN + "name"
FILL, OUTLINE, SCALE, STROKE = (DRAWN + column.name for column in (COLOUR, SHAPE, SIZE, DASH))

_USUAL_TITLES: dict[Style[Any], str] = {COLOUR: "color", EDGE_COLOUR: "color", DASH: "style", WIDTH: "width"}
_SMALLEST, _LARGEST = 0.5, 3.0
_COLOURS = dict(
    re.findall(
        r"(\w+)=(\w+)",
        "black=000000 white=ffffff red=ff0000 green=008000 blue=0000ff yellow=ffff00 cyan=00ffff lime=00ff00 "
        "magenta=ff00ff orange=ffa500 purple=800080 brown=a52a2a pink=ffc0cb gray=808080 gold=ffd700 "
        "navy=000080 teal=008080 olive=808000 maroon=800000 violet=ee82ee silver=c0c0c0 salmon=fa8072 "
        "tomato=ff6347 crimson=dc143c turquoise=40e0d0 skyblue=87ceeb steelblue=4682b4 lightblue=add8e6 "
        "lightgreen=90ee90 lightgray=d3d3d3 lightyellow=ffffe0 darkgreen=006400 darkblue=00008b "
        "darkred=8b0000 darkgray=a9a9a9 darkorange=ff8c00 forestgreen=228b22",
    )
)
_SYNONYMS = {
    "circle": "ellipse oval disc dot point sphere",
    "square": "box rect rectangle roundrectangle csquare",
    "diamond": "rhombus",
    "star": "star5 star6 star8",
    "solid": "line",
    "dashed": "dash dashes",
    "dotted": "dots",
}
_OUR_WORD = {word: ours for ours, words in _SYNONYMS.items() for word in words.split()}


def title_of(column: Style[Any]) -> str:
    """What other programs call this style, where it is one attribute among others."""
    return _USUAL_TITLES.get(column, column.name)


def rgb(*parts: object) -> str:
    return f"rgb({','.join(map(str, parts))})"


def colour_in(text: str) -> str | None:
    word = text.lower().replace(" ", "").replace("grey", "gray")
    if digits := re.fullmatch(r"(?:#|0x|rgb)([0-9a-f]{6})(?:[0-9a-f]{2})?|#([0-9a-f]{3})", word):
        return "#" + (digits[1] or re.sub("(.)", r"\1\1", digits[2]))
    if parts := re.fullmatch(
        r"rgba?\((\d{1,3})(?:\.0)?,(\d{1,3})(?:\.0)?,(\d{1,3})(?:\.0)?(?:,[\d.]+)?\)", word
    ):
        return "#" + "".join(f"{min(int(part), 255):02x}" for part in parts.groups())
    return "#" + _COLOURS[word] if word in _COLOURS else None


def _cell(column: Style[Any], value: Value, is_ours: bool) -> Any:
    """None for what we cannot draw."""
    if isinstance(value, str) and isinstance(column, style.Choice):
        value = _OUR_WORD.get(value.lower(), value.lower())
    elif isinstance(value, str) and isinstance(column, style.Colour):
        value = colour_in(value) or value
        if (
            column is EDGE_COLOUR and value == "#000000" and not is_ours
        ):  # ink, which a dark theme must change
            return column.default
    with contextlib.suppress(ValueError):
        return column.stored(value)
    return None


def are_numbers(cells: Sequence[Value]) -> bool:
    return set(map(type, cells)) <= {int, float}


def _are_positions(xs: list[Value], ys: list[Value]) -> bool:
    return are_numbers(xs + ys) and (len(set(xs)) > 1 or len(set(ys)) > 1)


def adopt(data: Data, owner: Owner) -> None:
    """Takes attributes such as "color", "x" and "y" for the drawing. They stay unless it says as much."""
    cells = data.cells
    x, y, *parts = map(data.named, "xyrgb")
    is_gephis = all(part and set(cells[part]) <= {None, *range(256)} for part in parts) and FILL not in cells
    if is_gephis:
        shades = zip(*(cells.pop(part) for part in parts if part), strict=True)
        cells[FILL] = [None if None in shade else rgb(*shade) for shade in shades]
    if x and y and owner == "vertex" and X not in cells and _are_positions(cells[x], cells[y]):
        cells[X], cells[Y] = cells[x], [0 - value for value in cells[y]]  # type: ignore[operator]
        if is_gephis:  # from others they may be longitude and latitude, which scaling would lose
            del cells[x], cells[y]
    for column in (COLOUR, SHAPE, SIZE) if owner == "vertex" else (EDGE_COLOUR, DASH, WIDTH):
        name, key = data.named(title_of(column)) or data.named(column.name), DRAWN + column.name
        if name is None or key in cells:
            continue
        values = set(cells[name]) - {None}
        if isinstance(column, style.Number):
            # Without a drawing, a size is more likely that of a town or a road.
            if are_numbers(list(values)) and (X in cells or FILL in cells):
                cells[key] = cells[name]
        elif all(isinstance(value, str) and _cell(column, value, False) is not None for value in values):
            drawn = {value: _cell(column, value, False) for value in values}
            exact = all(
                cell != column.default and column.written(cell) == value for value, cell in drawn.items()
            )
            cells[key] = cells.pop(name) if exact else cells[name]


def styles(data: Data, owner: Owner, is_ours: bool, unit: float) -> dict[Column[Any], Array]:
    """Takes the styles out of the data. What they cannot render in full stays there, as an attribute.

    `unit` is the file's usual size.
    """
    columns: dict[Column[Any], Array] = {}
    for column in STYLES:
        if column.of != owner or not (values := data.cells.pop(DRAWN + column.name, None)):
            continue
        if column in (SIZE, WIDTH):
            columns[column], complete = _sizes(values, is_ours, unit)
        else:
            known = {value: _cell(column, value, is_ours) for value in set(values) - {None}}
            complete = None not in known.values()
            stored = (column.default if (cell := known.get(value)) is None else cell for value in values)
            columns[column] = np.fromiter(stored, column.dtype, len(values))
        if not complete and not any(cells is values for cells in data.cells.values()):
            title = title_of(column)
            data.cells[f"drawn_{title}" if title in data.cells else title] = values
    return {column: cells for column, cells in columns.items() if (cells != column.default).any()}


def _sizes(values: Sequence[Value], is_ours: bool, unit: float) -> tuple[Array, bool]:
    """Another program's sizes count relative to their median, within bounds that keep a picture legible."""
    sizes = np.array(
        [value if isinstance(value, int | float) and 0 <= value < 1e30 else unit for value in values]
    )
    if is_ours:
        return np.minimum(sizes / unit, 1e5).astype(np.float32), True
    factors = sizes / (np.median(sizes) or unit)
    bounded = factors.clip(_SMALLEST, _LARGEST)
    return bounded.astype(np.float32), bool((bounded == factors).all())

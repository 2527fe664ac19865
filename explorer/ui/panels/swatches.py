"""The values that the style panel and the style menus offer, and a small picture of each."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtGui import QIcon

from explorer.figure.backends.painter import painted
from explorer.figure.curves import Curves
from explorer.figure.palette import LIGHT, Palette
from explorer.figure.scene import swatch
from explorer.figure.sheet import Paths, Shapes, Sheet
from explorer.model import style
from explorer.model.columns import Column
from explorer.model.edits.styling import REGION_COLOUR
from explorer.ui.thumbnails import to_pixmap

SIDE = 20
COLOURS = {
    "Default": style.THEME_COLOUR,
    "Black": 0x000000,
    "White": 0xFFFFFF,
    **dict(
        zip(("Sky", "Orange", "Green", "Pink", "Yellow", "Blue", "Red", "Grey"), LIGHT.groups, strict=True)
    ),
}
SIZES = {"Small": 0.65, "Normal": 1.0, "Large": 1.5, "Huge": 2.2}
VALUES: dict[Column[Any], dict[str, Any]] = {
    style.COLOUR: COLOURS,
    style.SHAPE: {name.capitalize(): index for index, name in enumerate(style.SHAPES)},
    style.SIZE: SIZES,
    style.EDGE_COLOUR: COLOURS,
    style.DASH: {name.capitalize(): index for index, name in enumerate(style.DASHES)},
    style.WIDTH: SIZES,
    style.ARROW: {"No arrowhead": 0, "Forwards": 1, "Backwards": -1},
    REGION_COLOUR: COLOURS,
}


def _dot(palette: Palette, fill: int, shape: str = "circle", radius: float = 7) -> list[Shapes]:
    return [replace(swatch(fill, shape, palette.ink), size=radius)]


def _line(palette: Palette, direction: float = 1, size: float = 1.6, **look: Any) -> list[Shapes]:
    curves = Curves.bent(np.array([[[-8.0, 0], [8, 0]]]) * direction, 0)
    return [Paths(name="", colour=palette.ink, size=size, curves=curves, **look)]


def _colour(palette: Palette, colour: int) -> list[Shapes]:
    if colour != style.THEME_COLOUR:
        return _dot(palette, colour)
    slash = Curves.bent(np.array([[[-5.0, 5], [5, -5]]]), 0)
    return [*_dot(palette, palette.vertex), Paths(name="", colour=palette.ink, size=1, curves=slash)]


_PICTURES: dict[Column[Any], Callable[[Palette, Any], list[Shapes]]] = {
    style.SHAPE: lambda palette, index: _dot(palette, palette.vertex, style.SHAPES[index], 5.5),
    style.SIZE: lambda palette, size: _dot(palette, palette.vertex, radius=4 * size),
    style.DASH: lambda palette, index: _line(palette, dash=style.DASHES[index]),
    style.WIDTH: lambda palette, size: _line(palette, size=1.3 * size**1.4),
    style.ARROW: lambda palette, direction: _line(palette, direction or 1, arrows=bool(direction)),
}


def sample(column: Column[Any], value: Any, palette: Palette) -> QIcon:
    sheet, icon = Sheet(SIDE, SIDE), QIcon()
    sheet.paste(Sheet(shapes=_PICTURES.get(column, _colour)(palette, value)), np.full(2, SIDE / 2))
    for ratio in (1, 2):
        icon.addPixmap(to_pixmap(painted(sheet, ratio), ratio))
    return icon

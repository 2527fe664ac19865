"""The columns that say how a graph is drawn. Each knows how its values are written as JSON."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.model.columns import Cell, Column

SHAPES = ("circle", "square", "diamond", "triangle", "hexagon", "star")
DASHES = ("solid", "dashed", "dotted")
LABEL_PLACES = (
    *("auto", "inside", "north", "north east", "east"),
    *("south east", "south", "south west", "west", "north west"),
)
THEME_COLOUR = -1


class Style(Column[Cell]):
    """On its own, a value that JSON holds as it is, of the default's type."""

    def stored(self, value: Any) -> Any:
        """The cell for a value from a file. Raises ValueError if there is none."""
        if type(value) is not type(self.default):
            raise ValueError(value)
        return value

    def written(self, cell: Any) -> Any:
        return type(self.default)(cell)


class Colour(Style[np.int32]):
    """0xRRGGBB, or THEME_COLOUR."""

    def stored(self, value: Any) -> int:
        if value is not None and not (isinstance(value, str) and re.fullmatch("#[0-9a-fA-F]{6}", value)):
            raise ValueError(value)
        return THEME_COLOUR if value is None else int(value[1:], 16)

    def written(self, cell: int) -> str:
        return f"#{cell:06x}"


@dataclass(frozen=True)
class Choice(Style[np.uint8]):
    """An index into `words`."""

    words: tuple[str, ...] = ()

    def stored(self, value: Any) -> int:
        return self.words.index(value)

    def written(self, cell: int) -> str:
        return self.words[cell]


@dataclass(frozen=True)
class Number(Style[np.float32]):
    least: float = 0
    most: float = 1e6

    def stored(self, value: Any) -> float:
        if type(value) not in (int, float) or not self.least <= value <= self.most:
            raise ValueError(value)
        return float(value)

    def written(self, cell: np.float32) -> float:
        return float(str(cell))  # 1.3, and not 1.2999999523


class Label(Style[np.object_]):
    """A text, or None."""

    def stored(self, value: Any) -> str | None:
        if not isinstance(value, str | None):
            raise ValueError(value)
        return value

    def written(self, cell: str) -> str:
        return cell


class Arrow(Style[np.int8]):
    """1 for a head at the edge's second end, -1 for one at its first, and 0 for none."""

    def stored(self, value: Any) -> int:
        if not isinstance(value, bool):
            raise ValueError(value)
        return int(value)

    def written(self, cell: int) -> bool:
        return bool(cell)


POSITION = Column("vertex", "position", np.float64, (0.0, 0.0))  # y grows downwards
COLOUR = Colour("vertex", "colour", np.int32, THEME_COLOUR)
SHAPE = Choice("vertex", "shape", np.uint8, 0, words=SHAPES)
SIZE = Number("vertex", "size", np.float32, 1)  # a factor
# The input of a construction: these vertices and the edges between them are drawn in bold.
MARKED = Style("vertex", "marked", np.bool_, False)
LABEL = Label("vertex", "label", np.object_, None)  # shown in place of the name; "" shows nothing
LABEL_AT = Choice("vertex", "label_at", np.uint8, 0, words=LABEL_PLACES)
EDGE_COLOUR = Colour("edge", "colour", np.int32, THEME_COLOUR)
DASH = Choice("edge", "dash", np.uint8, 0, words=DASHES)
WIDTH = Number("edge", "size", np.float32, 1)
BEND = Number("edge", "bend", np.float32, 0, directed=True, least=-180, most=180)  # degrees to the left
EDGE_LABEL = Label("edge", "label", np.object_, None)
ARROW = Arrow("edge", "arrow", np.int8, 0, directed=True)

STYLES: list[Style[Any]] = [
    *(COLOUR, SHAPE, SIZE, MARKED, LABEL, LABEL_AT),
    *(EDGE_COLOUR, DASH, WIDTH, BEND, EDGE_LABEL, ARROW),
]

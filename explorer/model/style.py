"""The columns that say how a graph is drawn. Each knows how its values are written as JSON."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.model.columns import Cell, Column

SHAPES = ("circle", "square", "diamond", "triangle", "hexagon", "star")
DASHES = ("solid", "dashed", "dotted")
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
    below: float = 1e6

    def stored(self, value: Any) -> float:
        if type(value) not in (int, float) or not self.least <= value < self.below:
            raise ValueError(value)
        return float(value)

    def written(self, cell: np.float32) -> float:
        return float(str(cell))  # 1.3, and not 1.2999999523


POSITION = Column("vertex", "position", np.float64, (0.0, 0.0))  # y grows downwards
COLOUR = Colour("vertex", "colour", np.int32, THEME_COLOUR)
SHAPE = Choice("vertex", "shape", np.uint8, 0, words=SHAPES)
SIZE = Number("vertex", "size", np.float32, 1)  # a factor
# The input of a construction: these vertices and the edges between them are drawn in bold.
MARKED = Style("vertex", "marked", np.bool_, False)
EDGE_COLOUR = Colour("edge", "colour", np.int32, THEME_COLOUR)
DASH = Choice("edge", "dash", np.uint8, 0, words=DASHES)
WIDTH = Number("edge", "size", np.float32, 1)

STYLES: list[Style[Any]] = [COLOUR, SHAPE, SIZE, MARKED, EDGE_COLOUR, DASH, WIDTH]

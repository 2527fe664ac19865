"""What a figure has besides its graph: regions, free texts, and settings for the whole of it."""

from dataclasses import dataclass

import numpy as np

from explorer.model.columns import Column
from explorer.model.style import THEME_COLOUR

FONTS = ("sans", "serif")
LOOKS = ("circles", "dots")
SMALLEST_FONT, LARGEST_FONT = 4, 72  # in points


@dataclass(frozen=True, eq=False)
class Region(Column[np.bool_]):
    """A named set of vertices. It is the column of its members, and so follows them through every edit."""

    colour: int = THEME_COLOUR

    # Two regions may look alike and still be two.
    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other

    @property
    def label(self) -> str:
        return self.name


def region(label: str = "", colour: int = THEME_COLOUR) -> Region:
    return Region("vertex", label, np.bool_, False, colour=colour)


@dataclass(frozen=True)
class FreeText:
    text: str  # may have several lines
    at: tuple[float, float]  # its middle, in the units of the vertices' positions


@dataclass(frozen=True)
class FigureStyle:
    font: str = FONTS[0]
    points: float = 0  # the size of the labels in an exported figure; 0 leaves it to the program
    look: str = LOOKS[0]  # of the vertices


@dataclass(frozen=True)
class ShownBy:
    """The names of the attributes or computed columns that decide how the vertices look."""

    label: str | None = None
    colour: str | None = None
    size: str | None = None

    @property
    def columns(self) -> list[str]:
        return [name for name in (self.label, self.colour, self.size) if name is not None]

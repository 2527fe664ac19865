"""Columns: one value for each vertex, or for each edge. Positions, styles and users' data are all columns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from explorer.runtime.arrays import Array, Bools, Integers

Cell = TypeVar("Cell", bound=np.generic)
Owner = Literal["vertex", "edge"]


@dataclass(frozen=True)
class Column(Generic[Cell]):
    """The heading of a column. A document that lacks the column has its default in every row."""

    of: Owner
    name: str
    dtype: type[Cell]
    default: Any
    directed: bool = False  # seen from an edge's other end, the value changes its sign

    def blank(self, count: int) -> NDArray[Cell]:
        """The default in `count` rows. It is read-only, and takes no memory."""
        return np.broadcast_to(np.array(self.default, self.dtype), (count, *np.shape(self.default)))


Columns = Mapping[Column[Any], Array]


class Attribute(Column[np.object_]):
    """A column of the user's own data: in each row a bool, an int, a float, a str, or None if missing."""


def same_cells(first: Array, second: Array) -> bool:
    """In the user's data, 1, 1.0 and True are three different values."""
    return np.array_equal(first, second) and (
        first.dtype != object or list(map(type, first)) == list(map(type, second))
    )


def attribute(of: Owner, name: str) -> Attribute:
    return Attribute(of, name, np.object_, None)


def taken(columns: Columns, vertices: Integers | Bools, edges: Integers | Bools) -> dict[Column[Any], Array]:
    """These rows of each column."""
    return {column: cells[vertices if column.of == "vertex" else edges] for column, cells in columns.items()}


def turned(columns: Columns, pairs: Integers) -> dict[Column[Any], Array]:
    """From values seen from the first end of each pair to those seen from the smaller end, or back."""
    return {
        column: np.where(pairs[:, 0] > pairs[:, 1], 0 - cells, cells) if column.directed else cells
        for column, cells in columns.items()
    }

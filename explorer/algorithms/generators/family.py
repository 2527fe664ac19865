"""What a generator is: a name, integer parameters, a size known beforehand, and a way to build it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers
from explorer.runtime.errors import MAX_CONSTRUCTED_VERTICES
from explorer.runtime.progress import Progress


@dataclass(frozen=True)
class Parameter:
    name: str
    description: str
    default: int
    minimum: int
    maximum: int = MAX_CONSTRUCTED_VERTICES


@dataclass(frozen=True, eq=False)
class Sketch:
    """A graph on 0..n-1 before its edges are sorted; they may still hold loops and repeats."""

    n: int
    pairs: Integers
    positions: Floats | None = None

    @classmethod
    def of(cls, graph: Graph) -> "Sketch":
        return cls(graph.n, graph.edges)


@dataclass(frozen=True)
class Run:
    """The first argument of every builder."""

    seed: int
    random: np.random.Generator
    progress: Progress


@dataclass(frozen=True)
class Family:
    name: str
    title: str
    description: str
    parameters: tuple[Parameter, ...]
    build: Callable[..., Sketch]  # takes a Run and the parameters
    size: Callable[..., tuple[int, int]]  # vertices and edges, estimated from above where they are random
    section: str
    classes: tuple[str, ...] = ()  # which every member belongs to
    seeded: bool = False  # whether the seed matters


def vertices(default: int, minimum: int = 1) -> Parameter:
    return Parameter("vertices", "The number of vertices", default, minimum)


def rows_and_columns(rows: int, columns: int, minimum: int = 1) -> tuple[Parameter, Parameter]:
    return (
        Parameter("rows", "The number of rows", rows, minimum),
        Parameter("columns", "The number of columns", columns, minimum),
    )


def window(default: int) -> Parameter:
    text = "Each tree node hangs on one of this many nodes before it: small for long trees, large for bushy"
    return Parameter("window", text, default, 1)

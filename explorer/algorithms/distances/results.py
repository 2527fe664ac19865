"""What the engine answers with, and the table of its methods."""

from collections.abc import Callable
from dataclasses import dataclass

from explorer.runtime.arrays import Ints


@dataclass(frozen=True, eq=False)
class Ranges:
    """What a running computation knows: a lower and an upper bound each."""

    diameter: tuple[int, int]
    radius: tuple[int, int]
    diametral_path: Ints | None = None  # once the diameter is known


# Is called whenever bounds have moved closer.
RangeListener = Callable[[Ranges], None]


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    description: str


METHODS = {
    method.name: method
    for method in (
        Method(
            "auto",
            "Automatic",
            "Starts with a few searches that bound all eccentricities, then picks the quickest way on.",
        ),
        Method("bfs", "Breadth-first search", "Searches from every vertex, hundreds of them at a time."),
        Method(
            "bounds",
            "Eccentricity bounds",
            "Searches from a few central and remote vertices, whose distances bound all the others.",
        ),
        Method(
            "bipartite",
            "Bipartite absolute retracts",
            "Finds the peripheral vertices of both half squares and decides by parity, in about m√n steps.",
        ),
        Method(
            "chordal_bipartite",
            "Chordal bipartite graphs",
            "Reads every eccentricity off the centres of the half squares, in linear time.",
        ),
        Method(
            "chromatic",
            "k-chromatic absolute retracts",
            "Colours the graph and finds each colour's peripheral vertices, in about m√n steps.",
        ),
        Method(
            "split",
            "Split graphs",
            "Prunes the graph to an absolute retract, then decides between 2 and 3 with bit sets.",
        ),
        Method(
            "helly",
            "Helly graphs",
            "Grows balls around all vertices and merges those that meet, or samples, in about m√n steps.",
        ),
        Method(
            "strongly_chordal",
            "Strongly chordal graphs",
            "Finds the centre by a clique tree, and reads every eccentricity off it, in linear time.",
        ),
    )
}


@dataclass(frozen=True)
class Diameter:
    """The greatest distance. It is None without vertices, and for a disconnected graph."""

    value: int | None
    pair: tuple[int, int] | None  # two vertices that far apart, or in two components
    method: str  # the key in METHODS of what gave the value
    remark: str = ""
    unchecked: int | None = None  # what the paper's algorithm said before it was certified


@dataclass(frozen=True, eq=False)
class Eccentricities:
    values: Ints  # each vertex's greatest distance within its component
    method: str
    remark: str = ""


def disconnected(apart_from_first: int) -> Diameter:
    return Diameter(None, (0, apart_from_first), "bfs", "The graph is not connected.")

"""Small pieces that the pictures of all walk-throughs use."""

from collections.abc import Iterable
from typing import TypeVar

import numpy as np

from explorer.algorithms.classes.wording import listed
from explorer.figure.marks import Badges, Groups, Heat, Mark, VertexList
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Ints

Event = TypeVar("Event")

SHOWN_ONE_BY_ONE = 6
MOST_WRITTEN_NUMBERS = 60


def named(graph: Graph, vertices: int | VertexList) -> str:
    """As in "vertex 7" or "vertices 2, 4 and 6": a bare name could be mistaken for a distance."""
    each = np.atleast_1d(vertices)
    return f"{'vertex' if len(each) == 1 else 'vertices'} {listed(graph, each)}"


def percent(fraction: float) -> str:
    return np.format_float_positional(100 * fraction, 2, fractional=False, trim="-") + "%"


def first_of(events: Iterable[object], kind: type[Event]) -> Event | None:
    return next((event for event in events if isinstance(event, kind)), None)


def stops(count: int, one_by_one: int = SHOWN_ONE_BY_ONE) -> list[int]:
    """After how many of `count` like steps to show a picture: each at first, then at doubling numbers."""
    shown = list(range(1, min(count, one_by_one) + 1))
    while shown and shown[-1] < count:
        shown.append(min(count, 2 * shown[-1]))
    return shown


def numbers(graph: Graph, label: str, vertices: Array, values: Array) -> tuple[Mark, ...]:
    """A number for each of these vertices, shown by its fill and, if they are few, written beside it."""
    heat = np.full(graph.n, -1, dtype=np.int32)
    heat[vertices] = values
    written = [Badges("", vertices, values)] if len(vertices) <= MOST_WRITTEN_NUMBERS else []
    return (Heat(label, heat), *written)


def side_groups(side: Ints) -> Groups:
    return Groups("Sides", side, ["Side 0", "Side 1"][: side.max() + 1])


def colour_groups(colour: Array) -> Groups:
    return Groups("Colours", colour, [f"Colour {number + 1}" for number in range(colour.max() + 1)])


def one_group(label: str, group: Array, number: int) -> Groups:
    """Fills only this side or colour, as it was filled among the others."""
    return Groups(label, np.where(group == number, number, -1), [""] * number + [label])

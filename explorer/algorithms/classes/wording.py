"""Lists of vertices as they appear in a certificate's sentences. Long ones are cut short."""

from collections.abc import Iterable, Sequence

from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers

MOST_NAMED = 8


def joined(words: Sequence[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def listed(graph: Graph, vertices: Sequence[int] | Integers) -> str:
    """As in "a, b and c", or "a, b, c, d, e, f and 94 more"."""
    if len(vertices) <= MOST_NAMED:
        return joined(_named(graph, vertices))
    shown = MOST_NAMED - 2
    return joined([*_named(graph, vertices[:shown]), f"{len(vertices) - shown:,} more"])


def in_order(graph: Graph, vertices: Sequence[int] | Integers, separator: str = ", ") -> str:
    """As in "a, b, c", or "a, b, c, d, e, f, …, z"."""
    if len(vertices) <= MOST_NAMED:
        return separator.join(_named(graph, vertices))
    return separator.join([*_named(graph, vertices[: MOST_NAMED - 2]), "…", graph.name(vertices[-1])])


def around(graph: Graph, cycle: Sequence[int] | Integers) -> str:
    """As in "a–b–c–a"."""
    return f"{in_order(graph, cycle, '–')}–{graph.name(cycle[0])}"


def _named(graph: Graph, vertices: Iterable[int]) -> list[str]:
    return [graph.name(vertex) for vertex in vertices]

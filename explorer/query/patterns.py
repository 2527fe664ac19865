"""free_of(H): a class that is made on demand."""

from collections.abc import Mapping

from explorer import formats
from explorer.algorithms.classes import free_of as recogniser
from explorer.algorithms.small import classes as small
from explorer.formats import graph6
from explorer.model.graph import Graph
from explorer.properties import Cost, Property
from explorer.runtime.errors import ExplorerError


def pattern(word: str, graphs: Mapping[str, Graph], quoted: bool = False) -> Graph:
    """One of these graphs, a well-known one, or graph6. In quotes graph6 comes before the well-known."""
    if word in graphs:
        return graphs[word]
    known = recogniser.pattern_named(word)
    if word and graph6.fault(word) is None and (quoted or known is None):
        return next(formats.read_text(word, formats.ReadOptions(format="graph6"))).graph
    if known is None:
        names = ", ".join([*recogniser.NAMED, "P5", "C4", "K4", "K2,3", "2K2", "co-claw"])
        raise ExplorerError(f'"{word[:40]}" is neither graph6 nor a name, such as {names}.')
    return known


def free_of(name: str, forbidden: Graph) -> Property:
    return Property(
        # Values are remembered by name, so it must tell apart two tabs of one title, and one tab's edits.
        f"free_of({graph6.sparse6_line(forbidden)})",
        f"Free of {name}",
        f"No induced subgraph is {name}.",
        lambda graph, progress: recogniser.certify(graph, forbidden, name, progress),
        Cost.POLYNOMIAL,
        noun=f"free of {name}",
        bare=lambda graph, progress: recogniser.test(graph, forbidden, progress),
        bitwise=small.free_of(forbidden),
    )

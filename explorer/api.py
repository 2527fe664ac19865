"""The public functions. Each takes a Graph or a networkx graph, and answers in vertex names."""

import operator
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer import formats, properties, query
from explorer.algorithms import distances, hulls, planar
from explorer.algorithms.colouring import chromatic_number as colouring
from explorer.algorithms.distances import by_method
from explorer.formats import networkx_graph
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.properties import analysis, scheduler
from explorer.properties.scheduler import DEFAULT_TIME_LIMIT, PLAIN_TASKS
from explorer.query.search import search as search_batches
from explorer.runtime.arrays import Ints
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED
from explorer.runtime.screen import require_screen

# networkx has no types, and importing it only for this would slow every start.
AnyGraph = Graph | Any


@dataclass(frozen=True)
class Diameter:
    value: int | None  # None if the graph is disconnected or has no vertices
    pair: tuple[str, str] | None  # that far apart, or in two components
    method: str


@dataclass(frozen=True)
class Certificate:
    kind: str
    text: str
    fields: dict[str, Any]  # as in the JSON


@dataclass(frozen=True)
class Verdict:
    member: bool | None  # None where time ran out
    certificate: Certificate


@dataclass(frozen=True)
class Measurement:
    value: float | None  # None until the bounds meet, and where no finite value exists
    lower: float | None
    upper: float | None
    witness: Certificate
    bound: Certificate | None  # where the other bound has a witness of its own


@dataclass(frozen=True)
class Colouring:
    colours: int
    lower_bound: int  # equal to `colours` once the chromatic number is proved
    colour: dict[str, int]
    clique: list[str]


def _checked(graph: Any) -> Any:
    if not (hasattr(graph, "nodes") and hasattr(graph, "edges")):
        raise TypeError(f"expected an explorer.Graph or a networkx graph, not {type(graph).__name__}")
    return graph


def _as_graph(graph: AnyGraph) -> Graph:
    return graph if isinstance(graph, Graph) else Graph.from_networkx(_checked(graph))


def _as_document(graph: AnyGraph, pos: Mapping[Any, Any] | None = None) -> Document:
    if not isinstance(graph, Graph):
        return networkx_graph.document(_checked(graph), pos)
    if pos is None:
        return Document(graph)
    return networkx_graph.document(graph.to_networkx(), {str(vertex): point for vertex, point in pos.items()})


def read(path: str | os.PathLike[str], *, format: str | None = None, **options: Any) -> Graph:
    """The one graph in a file. The options are the reading flags of the commands, such as skip=1."""
    return formats.read_document(path, formats.ReadOptions(format=format, **options)).graph


def write(graph: AnyGraph, path: str | os.PathLike[str]) -> None:
    """Writes the graph and any attributes, whole or not at all, in the format that the extension names."""
    formats.write_document(_as_document(graph), path)


def diameter(graph: AnyGraph, *, method: str = "auto", seed: int = 0) -> Diameter:
    """The greatest distance between two vertices, exact by every method."""
    graph = _as_graph(graph)
    return named_diameter(graph, distances.diameter(graph, method, seed))


def named_diameter(graph: Graph, found: distances.Diameter) -> Diameter:
    pair = None if found.pair is None else (graph.name(found.pair[0]), graph.name(found.pair[1]))
    return Diameter(found.value, pair, found.method)


def eccentricities(graph: AnyGraph, method: str = "auto") -> Ints:
    """Each vertex's greatest distance within its component, in the order of `graph.names`.

    Exact by every method; one of the paper's may refuse a graph outside its class.
    """
    return by_method.eccentricities(_as_graph(graph), method).values.copy()


def recognise(graph: AnyGraph, name: str, *, time_limit: float | None = None) -> Verdict:
    """Whether the graph is in the class of this name, and why."""
    graph = _as_graph(graph)
    verdict = properties.recognise(graph, name, UNWATCHED.limited(time_limit))
    return Verdict(verdict.member, _certificate(verdict.certificate.to_json(graph)))


def _certificate(fields: dict[str, Any]) -> Certificate:
    return Certificate(fields.pop("kind"), fields.pop("text"), fields)


def measure(graph: AnyGraph, name: str, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> Measurement:
    """Any number or class that the command `properties` lists: its value, or the range found in the time."""
    graph = _as_graph(graph)
    row = properties.named(name)
    answer = row.answer(graph, UNWATCHED.limited(time_limit))
    found = row.to_json(graph, answer)
    # JSON has integers of thousands of digits as text.
    found |= {key: getattr(answer, key) for key in ("value", "lower", "upper") if isinstance(found[key], str)}
    bound = _certificate(found["bound"]) if "bound" in found else None
    return Measurement(found["value"], found["lower"], found["upper"], _certificate(found["witness"]), bound)


def colour(graph: AnyGraph, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> Colouring:
    """A proper colouring with as few colours as can be found in the time, and a lower bound."""
    graph = _as_graph(graph)
    return Colouring(**analysis.colouring_json(graph, colouring.colour(graph, time_limit)))


def planar_retract(graph: AnyGraph, *, construction: str = "compact") -> Graph:
    """A verified planar absolute retract whose first vertices are the graph's, as an isometric subgraph."""
    return planar.planar_retract(_as_graph(graph), construction).graph


def hull(graph: AnyGraph, into: str = "helly", *, colouring: Mapping[Any, Hashable] | None = None) -> Graph:
    """The smallest "helly" graph, or "bipartite" or "chromatic" absolute retract, around a connected graph.

    Its first vertices are the graph's, as an isometric subgraph. A chromatic hull extends `colouring`, which
    gives each vertex a colour, or else the best colouring found in a few seconds.
    """
    graph = _as_graph(graph)
    if colouring is None:
        return hulls.hull(graph, into).graph
    if into != "chromatic":
        raise ExplorerError("only a chromatic hull takes a colouring")
    if not isinstance(colouring, Mapping):
        raise TypeError(f"expected a dictionary from vertices to colours, not {type(colouring).__name__}")
    by_name = {str(vertex): its_colour for vertex, its_colour in colouring.items()}
    if missing := [name for name in graph.names if name not in by_name]:
        raise ExplorerError(f"the colouring gives no colour to the vertex {missing[0]!r}")
    number: dict[Hashable, int] = {}
    colours = [number.setdefault(by_name[name], len(number)) for name in graph.names]
    return hulls.hull(graph, into, np.array(colours, dtype=np.int32)).graph


def analyse(
    graph: AnyGraph, *, only: Iterable[str] | str = PLAIN_TASKS, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> dict[str, Any]:
    """What `analyse --json` prints, as a dictionary."""
    tasks = scheduler.tasks_named(only.split(",") if isinstance(only, str) else only)
    return scheduler.analyse(_as_graph(graph), tasks, time_limit).to_json()


def search(
    vertices: int | Iterable[int], where: str | None = None, among: str = "connected"
) -> Iterator[Graph]:
    """Each graph with such a number of vertices that satisfies the expression, once up to isomorphism.

    Smaller graphs come first. `among` is all, connected, bipartite (and connected) or trees.
    """
    orders = map(operator.index, vertices if isinstance(vertices, Iterable) else [vertices])
    steps = search_batches(orders, query.parse("true" if where is None else where), among)
    return (found.matches.graph(index) for found in steps for index in range(len(found.matches)))


def show(graph: AnyGraph, pos: Mapping[Any, Any] | None = None) -> None:
    """Opens the window on the graph and its attributes. A script waits until it is closed; IPython goes on.

    `pos` gives each vertex its x and y, as networkx's layouts do.
    """
    require_screen()
    from explorer.ui import app

    app.show(_as_document(graph, pos))

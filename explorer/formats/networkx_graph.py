"""A networkx graph with its attributes, as a document."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from explorer.formats.common.builder import Edges
from explorer.formats.common.data import plain
from explorer.formats.common.source import Source
from explorer.model.document import Document
from explorer.runtime.errors import ExplorerError


def _point(value: Any) -> tuple[float, float] | None:
    """Also in Graphviz's spelling, "1,2!"."""
    try:
        x, y, *_ = map(float, value.rstrip("!").split(",") if isinstance(value, str) else value)
    except (TypeError, ValueError):
        return None
    return (x, y) if np.isfinite((x, y)).all() else None


def document(graph: Any, pos: Mapping[Any, Any] | None = None) -> Document:
    """Positions come from `pos` or the attribute of that name, with y upwards as in matplotlib."""
    edges = Edges(Source.without_file("the graph"), directed=graph.is_directed())
    number = {node: vertex for vertex, node in enumerate(graph.nodes)}
    own = {node: data.get("pos") for node, data in graph.nodes(data=True)}
    points = [_point((own if pos is None else pos).get(node)) for node in number]
    if pos is not None and None in points:
        raise ExplorerError(f"pos has no x and y for the vertex {list(number)[points.index(None)]!r}")
    is_placed = None not in points
    for vertex, ((_, data), point) in enumerate(zip(graph.nodes(data=True), points, strict=True)):
        if is_placed and point is not None:
            edges.locate(vertex, point[0], -point[1])
        for name, value in data.items():
            if name != "pos" or pos is not None or not is_placed:
                edges.vertex_data.put(str(name), vertex, plain(value))
    for tail, head, data in graph.edges(data=True):
        edges.add(number[tail], number[head])
        for name, value in data.items():
            edges.describe(str(name), plain(value))
    return edges.document(len(number), [str(node) for node in number])

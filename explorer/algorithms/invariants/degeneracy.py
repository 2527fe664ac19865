"""The degeneracy."""

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.degeneracy import peeling
from explorer.algorithms.basic.witnesses import Order, VertexSet
from explorer.algorithms.classes.wording import listed
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted


class Core(VertexSet):
    kind, label = "core", "Subgraph of greatest minimum degree"


class PeelingOrder(Order):
    kind, label = "peeling_order", "Order of deletion"


def degeneracy(graph: Graph, progress: Progress) -> Answer:
    """The greatest least degree of a subgraph. O(n log n + m). Source: Matula and Beck (1983)."""
    if not graph.n:
        return Answer.exactly(None)
    found = peeling(graph)
    most = int(found.core.max())
    core, neighbours = np.flatnonzero(found.core == most), counted(most, "neighbour")
    return Answer.exactly(
        most,
        Core(f"Among {listed(graph, core)}, each vertex has at least {neighbours}.", core),
        PeelingOrder(f"In the order of deletion, each has at most {neighbours} after it.", found.order),
    )

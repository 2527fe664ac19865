"""Outerplanar graphs: those that stay planar when a new vertex is joined to all."""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.witnesses import Order, Text, VertexLists, VertexSet
from explorer.algorithms.classes.certificates import Certificate, No, Yes
from explorer.algorithms.classes.wording import in_order, listed
from explorer.algorithms.planar.planarity import embed, is_planar, kuratowski
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress


class CircleOrder(Yes, Order):
    kind = "circle_order"


@dataclass(frozen=True, eq=False)
class OuterObstacle(No, VertexSet):
    """The branch vertices of a subdivision; for K2,3, the side of two comes first."""

    kind, label = "outer_obstacle", "Branch vertices"
    subdivided: Text
    paths: VertexLists


def _with_apex(graph: Graph) -> Graph:
    spokes = np.column_stack((np.arange(graph.n), np.full(graph.n, graph.n)))
    return Graph.from_pairs(graph.n + 1, np.vstack((graph.edges, spokes)))


def test(graph: Graph, progress: Progress) -> bool:
    """Whether the graph can be drawn without crossings and with all vertices on the outer face.

    O(m + n log n). Source: Chartrand and Harary (1967).
    """
    return graph.m <= max(2 * graph.n - 3, 0) and is_planar(_with_apex(graph), progress)


def certify(graph: Graph, progress: Progress) -> Certificate:
    larger = _with_apex(graph)
    if (embedding := embed(larger, progress)) is not None:
        order = embedding.rotation[larger.indptr[graph.n] :]
        return CircleOrder(
            f"With the vertices on a circle in the order ({in_order(graph, order)}), no edges cross.", order
        )
    # K5 less a vertex is K4, and K3,3 less a vertex is K2,3. The one that goes takes the apex with it.
    found = kuratowski(larger, progress)
    through = next((path for path in found.paths if graph.n in path), found.paths[0])
    gone = through[-1] if through[-1] == graph.n else through[0]
    paths = [path for path in found.paths if gone not in path]
    branches = found.branch_vertices
    branches = np.roll(branches, 3) if found.kind == "K33" and gone in branches[3:] else branches
    branches = branches[branches != gone]
    if found.kind == "K5":
        name, linked = "K4", f"Every two of {listed(graph, branches)} are linked"
    else:
        name, linked = (
            "K2,3",
            f"Both {listed(graph, branches[:2])} are linked to each of {listed(graph, branches[2:])}",
        )
    text = (
        f"{linked} by paths that share only their ends. Any drawing of this subdivision of {name} without "
        "crossings encloses a vertex."
    )
    return OuterObstacle(text, branches, name.replace(",", ""), paths)

"""Block graphs: the chordal graphs without an induced diamond."""

import numpy as np

from explorer.algorithms.basic.blocks import blocks
from explorer.algorithms.basic.witnesses import SetFamily
from explorer.algorithms.classes import chordal
from explorer.algorithms.classes.certificates import Certificate, Yes
from explorer.algorithms.classes.free_of import InducedCopy
from explorer.algorithms.classes.wording import listed
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted


class CliqueBlocks(Yes, SetFamily):
    kind, label = "clique_blocks", "Block"


def test(graph: Graph, progress: Progress) -> bool:
    """Whether every block is a clique: the blocks share out the edges, so counting tells. O(n + m)."""
    sizes = blocks(graph).sizes
    return int((sizes * (sizes - 1)).sum()) == 2 * graph.m


def certify(graph: Graph, progress: Progress) -> Certificate:
    if test(graph, progress):
        found = blocks(graph)
        text = f"Its cut vertices split the graph into {counted(len(found), 'block')}, and each is a clique."
        return CliqueBlocks(text, [found[index] for index in np.argsort(-found.sizes, kind="stable")])
    if not chordal.test(graph, progress):
        return chordal.hole(graph).followed_by("It lies in one block, which is therefore no clique.")
    diamond = _diamond(graph)
    text = (
        f"The vertices {listed(graph, diamond)} induce a diamond. It lies in one block, "
        f"but {listed(graph, diamond[2:])} are not joined."
    )
    return InducedCopy(text, np.array(diamond), "diamond")


def _diamond(graph: Graph) -> list[int]:
    """In a chordal graph: an edge, and two of its common neighbours that are not joined."""
    found = chordal.elimination(graph)

    def earlier(vertex: int) -> set[int]:
        around = graph.neighbours(vertex)
        return set(around[found.place[around] < found.place[vertex]].tolist())

    # In a block graph, each vertex in a triangle is the only one to extend the whole clique of its parent.
    extends: dict[int, int] = {}
    for vertex in np.flatnonzero(found.earlier > 1).tolist():
        parent = int(found.parent[vertex])
        if found.earlier[vertex] <= found.earlier[parent]:
            other = min(earlier(parent) - earlier(vertex))
        elif (other := extends.setdefault(parent, vertex)) == vertex:
            continue
        return [parent, min(earlier(vertex) - {parent}), vertex, other]
    raise AssertionError("this is a block graph")

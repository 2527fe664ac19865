"""Split graphs and their absolute retracts, from the degrees alone."""

import numpy as np

from explorer.algorithms.basic.split_partition import split_partition
from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import path_avoiding
from explorer.algorithms.classes.adjacency import minimal_subset
from explorer.algorithms.classes.certificates import (
    Certificate,
    CompleteSplit,
    SeparateEdges,
    SplitPartition,
    TwoSplits,
    UniqueSplit,
)
from explorer.algorithms.classes.chordal import hole_along
from explorer.algorithms.classes.cycles import tidied
from explorer.algorithms.classes.wording import listed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted


def test(graph: Graph, progress: Progress) -> bool:
    """Whether the vertices fall into a clique and a stable set.

    O(n log n). Source: Hammer and Simeone (1981); see Lemma 27 of the paper.
    """
    return split_partition(graph) is not None


def certify(graph: Graph, progress: Progress) -> Certificate:
    if (parts := split_partition(graph)) is None:
        return _obstruction(graph, progress)
    clique, stable = map(np.sort, parts)
    text = (
        f"The graph falls into a clique of {counted(len(clique), 'vertex', 'vertices')}, all joined to each "
        f"other, and a stable set of {len(stable):,}, with no edge among them."
    )
    return SplitPartition(text, clique, stable)


def _obstruction(graph: Graph, progress: Progress) -> Certificate:
    """A minimal graph that is not split is 2K2, C4 or C5 (Földes and Hammer)."""

    def is_bad(vertices: Integers) -> bool:
        progress.check()
        return split_partition(subgraph(graph, vertices)) is None

    def compute() -> Certificate:
        vertices = np.sort(minimal_subset(np.argsort(-graph.degrees, kind="stable"), is_bad))
        part = subgraph(graph, vertices)
        if part.m > 2:
            start, end = part.neighbours(0).tolist()
            cycle = tidied(np.append(path_avoiding(part, start, end, np.array([0])), 0))
            return hole_along(graph, vertices[cycle]).followed_by(
                "Whichever clique is taken out of it, an edge is left."
            )
        edges = vertices[part.edges]
        first, second = (f"{graph.name(u)}–{graph.name(v)}" for u, v in edges)
        text = (
            f"No edge runs between the edges {first} and {second}. Each would need an end in the clique, "
            "and those two ends would be joined."
        )
        return SeparateEdges(text, edges)

    return graph.remember("split obstruction", compute)


def _is_unique(graph: Graph, clique: Integers) -> bool:
    """With a largest clique, the only other partitions move one of its vertices to the stable set."""
    return bool(graph.degrees[clique[-1]] >= len(clique))


def _is_complete(graph: Graph, clique: Integers) -> bool:
    return len(clique) == 1 or bool(graph.degrees[clique[-2]] == graph.n - 1)


def test_retract(graph: Graph, progress: Progress) -> bool:
    """Whether a connected graph is an absolute retract of split graphs.

    That holds exactly if it is a complete split graph or has one partition only. O(n log n). Source:
    Theorem 7 of the paper, by Klavžar (1994).
    """
    parts = split_partition(graph)
    return parts is not None and (_is_unique(graph, parts[0]) or _is_complete(graph, parts[0]))


def certify_retract(graph: Graph, progress: Progress) -> Certificate:
    if (parts := split_partition(graph)) is None:
        return _obstruction(graph, progress).followed_by(
            "So the graph is not split, as every split absolute retract is."
        )
    clique, stable = map(np.sort, parts)
    if _is_unique(graph, parts[0]):
        text = (
            "Every vertex of the clique has a neighbour in the stable set, and no stable vertex is joined "
            "to the whole clique. So this is the only partition, and by Klavžar's theorem the graph is an "
            "absolute retract."
        )
        return UniqueSplit(text, clique, stable)
    mover = int(parts[0][-1])
    if _is_complete(graph, parts[0]):
        text = (
            "Every vertex of the clique is joined to every vertex of the stable set. Such a complete split "
            "graph is an absolute retract by Klavžar's theorem."
        )
        return CompleteSplit(text, clique[clique != mover], np.sort(np.append(stable, mover)))
    short = parts[1][-1]
    gap = np.array([short, np.setdiff1d(parts[0][:-1], graph.neighbours(short))[0]])
    text = (
        f"There are two partitions, as {graph.name(mover)} fits both the clique and the stable set, and the "
        f"graph is no complete split graph, as {listed(graph, gap)} are not joined. By Klavžar's theorem an "
        "absolute retract has one partition only or is complete split."
    )
    return TwoSplits(text, clique, stable, mover, gap)

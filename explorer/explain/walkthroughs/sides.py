"""The opening steps on a bipartite graph: its sides and their half squares."""

import numpy as np

from explorer.explain.half_squares import pairs_with_common_neighbour
from explorer.explain.walkthroughs.captions import named, one_group, side_groups
from explorer.figure.marks import Lines, Picture, Tone, all_but, spokes
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Ints
from explorer.runtime.words import counted

MOST_DRAWN_EDGES = 70


def sides_step(side: Ints, goal: str) -> Picture:
    sizes = [counted(int(size), "vertex", "vertices") for size in np.bincount(side, minlength=2)]
    text = f"The graph is bipartite: every edge joins side 0 ({sizes[0]}) to side 1 ({sizes[1]}). {goal}"
    return Picture("The two sides", text, (side_groups(side),))


def half_square_edges(graph: Graph, members: Array) -> Array | None:
    """None if they are too many to draw."""
    pairs = pairs_with_common_neighbour(graph, members, 20 * MOST_DRAWN_EDGES)
    edges = None if pairs is None else np.unique(pairs, axis=0)
    return None if edges is None or len(edges) > MOST_DRAWN_EDGES else edges


def half_square_step(graph: Graph, side: Ints, number: int) -> Picture:
    members = np.flatnonzero(side == number)
    edges, label = half_square_edges(graph, members), f"Edge of H{number}"
    if edges is None:
        example = int(members[len(members) // 2])
        two_away = np.unique(graph.indices[np.repeat(graph.mask(graph.neighbours(example)), graph.degrees)])
        edges = spokes(example, two_away[two_away != example])
        label += f" (only those at {named(graph, example)} are drawn)"
    text = (
        f"The half square H{number} has the vertices of side {number}, and joins two of them if they have a "
        "common neighbour. One step in it is two edges of the graph. It can have far more edges than the "
        "graph, so the algorithm never builds it."
    )
    marks = (
        one_group(f"Side {number}", side, number),
        Lines(label, edges, Tone.SKY, absent=True),
        all_but(graph, members),
    )
    return Picture(f"The half square H{number}", text, marks)

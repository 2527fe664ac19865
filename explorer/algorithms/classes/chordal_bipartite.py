"""Chordal bipartite graphs, by their adjacency matrices."""

from explorer.algorithms.classes import bipartite
from explorer.algorithms.classes.certificates import Certificate, NestedOrder
from explorer.algorithms.classes.chordal import hole_along
from explorer.algorithms.classes.cycles import shortened_hole
from explorer.algorithms.classes.lexical import lex_bfs
from explorer.algorithms.classes.totally_balanced import Sorting, sort_matrix
from explorer.algorithms.classes.wording import in_order
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress


def _sorting(graph: Graph, progress: Progress) -> Sorting:
    return graph.remember("sorted adjacency", lambda: sort_matrix(graph, lex_bfs(graph)[0], progress))


def test(graph: Graph, progress: Progress) -> bool:
    """Whether the graph is bipartite, with a chord in every cycle of six or more vertices.

    That holds exactly if it is bipartite and its adjacency matrix is totally balanced. O(m log n) for each
    round of `sort_matrix`. Source: Lubiw (1987).
    """
    return bipartite.test(graph, progress) and _sorting(graph, progress).balanced


def certify(graph: Graph, progress: Progress) -> Certificate:
    if not bipartite.test(graph, progress):
        return bipartite.odd_cycle(graph)
    sorting = _sorting(graph, progress)
    if not sorting.balanced:
        cycle = shortened_hole(graph, sorting.cycle, least=6)
        return hole_along(graph, cycle).followed_by(
            "In a chordal bipartite graph, only cycles of four may lack a chord."
        )
    order = sorting.rows[::-1]
    text = (
        f"The graph is bipartite. Delete the vertices in the order ({in_order(graph, order)}): the remaining "
        "neighbours of each have nested neighbourhoods. No vertex of a chordless cycle of six or more is "
        "like that."
    )
    return NestedOrder(text, order)

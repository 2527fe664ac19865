"""Is an induced subgraph isometric, isochromatic, a retract? Each answer with what shows it."""

import contextlib
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from explorer.algorithms.basic.covers import small_cover
from explorer.algorithms.basic.traversal import distances_from, path_to_source, search, shortest_path
from explorer.algorithms.classes.adjacency import bipartite_double
from explorer.algorithms.classes.wording import listed
from explorer.algorithms.colouring.chromatic_number import Colouring, colourings
from explorer.algorithms.retraction.search import Stuck, complete, fold_greedily
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import UNWATCHED, OutOfTime, Progress

COLOURING_SECONDS = 10.0
_MOST_ENTRIES_TO_EXPLAIN = 20_000_000


@dataclass(frozen=True, eq=False)
class SubgraphReport:
    """A verdict is None where time ran out, or where the search was past a limit."""

    vertices: Ints  # ascending
    reflexive: bool
    reason: str  # why it is a retract, or is none
    isometric: bool | None = None
    shortcut: Ints | None = None  # a path with only its ends in the subgraph, where they are further apart
    detour: Ints | None = None  # a shortest path of the subgraph between those ends; empty if there is none
    isochromatic: bool | None = None
    colouring: Colouring | None = None
    subgraph_colouring: Colouring | None = None  # its vertex i is vertices[i]
    is_retract: bool | None = None
    retraction: Ints | None = None  # each vertex's image
    stuck: Ints | None = None  # vertices outside the subgraph that cannot all be given images
    walks: tuple[Ints, ...] = ()  # from one vertex into the subgraph, which has no vertex with such walks


def _is_complete(graph: Graph) -> bool:
    return 2 * graph.m == graph.n * (graph.n - 1)


def _onto_clique(clique: Ints, colouring: Colouring) -> Ints:
    """To retract onto a clique is to colour with as many colours, for which there are better searches."""
    return clique[np.argsort(colouring.colour[clique])][colouring.colour]


def find_shortcut(graph: Graph, vertices: ArrayLike, progress: Progress = UNWATCHED) -> Ints | None:
    """A path through the rest of the graph between two of the vertices, shorter than any among them.

    None if their subgraph is isometric. O(b·m), where b of the vertices have a neighbour outside.
    """
    kept = _selection(graph, vertices)
    subgraph = graph.induced(kept)
    border = np.flatnonzero(subgraph.degrees < graph.degrees[kept])
    for done, start in enumerate(border[:-1]):
        progress.report(done / len(border), "Comparing distances")
        distance = distances_from(graph, kept[start])
        nearer = kept[distance[kept] != distances_from(subgraph, start)]
        if len(nearer):
            # Before the nearest such vertex all distances agree, so the last stretch outside is to blame.
            path = path_to_source(graph, distance, nearer[distance[nearer].argmin()])
            return path[: np.flatnonzero(graph.mask(kept)[path])[1] + 1][::-1].copy()
    return None


def examine_subgraph(
    graph: Graph, vertices: ArrayLike, reflexive: bool = False, progress: Progress = UNWATCHED
) -> SubgraphReport:
    """Whether the induced subgraph is isometric, isochromatic and a retract. Ends quietly when time is up.

    A retraction fixes the subgraph's vertices and sends edges to edges; if `reflexive`, an edge may also
    shrink to a vertex. Isometry takes O(n · m), the other two are NP-hard. Source: the definitions in
    Section 1 of the paper.
    """
    report = SubgraphReport(_selection(graph, vertices), reflexive, "Time ran out before the search ended.")
    subgraph = graph.induced(report.vertices)
    with contextlib.suppress(OutOfTime):
        image = fold_greedily(graph, report.vertices, reflexive, progress)
        if image.min(initial=0) >= 0:
            report = _with_retraction(report, image)
        else:
            report = _compare_distances(graph, subgraph, report, progress)
        report = _compare_colourings(graph, subgraph, report, 1, progress)
        if report.is_retract is None and not reflexive and _is_complete(subgraph):
            if report.isochromatic is None:
                report = _compare_colourings(graph, subgraph, report, None, progress)
            if report.isochromatic and report.colouring is not None:
                return _with_retraction(report, _onto_clique(report.vertices, report.colouring))
            return report
        if report.is_retract is None:
            report = _search(graph, subgraph, report, image, progress)
        if report.isochromatic is None:
            report = _compare_colourings(graph, subgraph, report, None, progress.limited(COLOURING_SECONDS))
    return report


def _selection(graph: Graph, vertices: ArrayLike) -> Ints:
    kept = np.unique(np.asarray(vertices, dtype=np.int64))
    if len(kept) and (kept[0] < 0 or kept[-1] >= graph.n):
        raise ExplorerError(f"the subgraph names a vertex outside 0..{graph.n - 1}")
    return kept.astype(np.int32)


def _with_retraction(report: SubgraphReport, image: Ints) -> SubgraphReport:
    outcome = "an edge or to a single vertex" if report.reflexive else "an edge"
    reason = f"A map onto the subgraph leaves its vertices in place and sends every edge to {outcome}."
    isochromatic = report.isochromatic if report.reflexive else True
    return replace(
        report, isometric=True, isochromatic=isochromatic, is_retract=True, retraction=image, reason=reason
    )


def _compare_distances(
    graph: Graph, subgraph: Graph, report: SubgraphReport, progress: Progress
) -> SubgraphReport:
    if subgraph.n == 0:
        reason = "The subgraph has no vertices to map to."
        return replace(report, isometric=True, is_retract=False, reason=reason)
    shortcut = find_shortcut(graph, report.vertices, progress)
    if shortcut is None:
        return replace(report, isometric=True)
    detour = report.vertices[shortest_path(subgraph, *np.searchsorted(report.vertices, shortcut[[0, -1]]))]
    reason = f"{describe_shortcut(graph, shortcut, detour)} A retraction never makes a path longer."
    return replace(report, isometric=False, shortcut=shortcut, detour=detour, is_retract=False, reason=reason)


def describe_shortcut(graph: Graph, shortcut: Ints, detour: Ints) -> str:
    inside = f"at distance {len(detour) - 1}" if len(detour) else "not connected"
    return (
        f"Vertices {graph.name(shortcut[0])} and {graph.name(shortcut[-1])} are at distance "
        f"{len(shortcut) - 1} in the graph, but {inside} in the subgraph."
    )


def _compare_colourings(
    graph: Graph, subgraph: Graph, report: SubgraphReport, rounds: int | None, progress: Progress
) -> SubgraphReport:
    """Narrows the two ranges only until they settle the question."""
    for part in colourings(subgraph, progress.limited(COLOURING_SECONDS / 2), rounds=rounds):
        report = replace(report, subgraph_colouring=part)
    for whole in colourings(graph, progress, rounds=rounds):
        report = replace(report, colouring=whole)
        if report.isochromatic or part.lower_bound >= whole.colours or subgraph.n == graph.n:
            return replace(report, isochromatic=True)
        if part.colours < whole.lower_bound:
            if report.is_retract is None and not report.reflexive:
                reason = (
                    f"The graph has {whole.statement} and the subgraph has {part.statement}. "
                    "A retraction would pass the subgraph's colouring on to the whole graph."
                )
                report = replace(report, is_retract=False, reason=reason)
            return replace(report, isochromatic=False)
    return report


def _search(
    graph: Graph, subgraph: Graph, report: SubgraphReport, image: Ints, progress: Progress
) -> SubgraphReport:
    progress.report(None, "Searching for a retraction")
    try:
        found = complete(graph, report.vertices, report.reflexive, image, progress)
    except LimitError as error:
        return replace(report, reason=f"The question is too large: {error}.")
    if not isinstance(found, Stuck):
        return _with_retraction(report, found)

    report = replace(report, is_retract=False, stuck=found.vertices)
    if found.without_image is None:
        reason = (
            f"An exhaustive search found that the {len(found.vertices):,} vertices outside the subgraph "
            f"that are connected there to {graph.name(found.vertices[0])} cannot all be given images."
        )
        return replace(report, reason=reason)
    with contextlib.suppress(OutOfTime):
        if walks := _unmatched_walks(graph, subgraph, report, found, progress):
            return replace(report, walks=walks, reason=_describe_walks(graph, walks, report.reflexive))
    reason = (
        "Neighbours need neighbouring images. Applied again and again, outwards from the subgraph, "
        f"that rule leaves no image for {graph.name(found.without_image)}."
    )
    return replace(report, reason=reason)


def _unmatched_walks(
    graph: Graph, subgraph: Graph, report: SubgraphReport, stuck: Stuck, progress: Progress
) -> tuple[Ints, ...]:
    """A few walks from a stuck vertex into the subgraph that none of its vertices can imitate, if any."""
    kept = report.vertices
    beside = graph.indices[np.repeat(graph.mask(stuck.vertices), graph.degrees)]
    anchors = np.flatnonzero(graph.mask(beside)[kept])
    # Walks of either parity are paths in the double cover. With loops, parity does not count.
    sheets = 1 if report.reflexive else 2
    if not 0 < len(anchors) * sheets * (graph.n + graph.m) <= 10 * _MOST_ENTRIES_TO_EXPLAIN:
        return ()
    cover, subcover = (each if report.reflexive else bipartite_double(each) for each in (graph, subgraph))
    tried = max(1, _MOST_ENTRIES_TO_EXPLAIN // (sheets * len(anchors) * subgraph.n))
    reached = search(graph, [stuck.without_image or 0])[1]
    suspects = reached[graph.mask(stuck.vertices)[reached]][:tried]

    def lengths(of: Graph, sources: Integers, columns: Integers) -> Integers:
        rows = []
        for source in sources:
            progress.check()
            rows.append(distances_from(of, source).reshape(sheets, -1)[:, columns])
        return np.concatenate(rows).astype(np.uint32)  # which makes UNREACHED the largest of all

    allowed, needed = (
        lengths(cover, kept[anchors], suspects),
        lengths(subcover, anchors, np.arange(len(kept))),
    )
    best: tuple[int, int, int, list[int]] | None = None
    for column, suspect in enumerate(suspects.tolist()):
        progress.check()
        rules_out = needed > allowed[:, column, None]
        if rules_out.any(axis=0).all():
            rows = small_cover(rules_out, allowed[:, column], progress).tolist()
            found = len(rows), int(allowed[rows, column].sum()), suspect, rows
            best = found if best is None else min(best, found)
    if best is None:
        return ()
    distance = distances_from(cover, best[2])
    ends = [kept[anchors[row // sheets]] + row % sheets * graph.n for row in best[3]]
    return tuple(path_to_source(cover, distance, end)[::-1] % np.int32(graph.n) for end in ends)


def _describe_walks(graph: Graph, walks: tuple[Ints, ...], reflexive: bool) -> str:
    ends: dict[int, list[int]] = {}
    for walk in sorted(walks, key=len):
        ends.setdefault(len(walk) - 1, []).append(int(walk[-1]))
    phrase = "at distance {} from {}" if reflexive else "of length {} to {}"
    where = ", and ".join(phrase.format(length, listed(graph, group)) for length, group in ends.items())
    start = graph.name(walks[0][0])
    if reflexive:
        return f"Vertex {start} is {where}. Its image would be as close, and no vertex of the subgraph is."
    if list(ends) == [1]:
        return f"Vertex {start} is adjacent to {listed(graph, ends[1])}, and no vertex of the subgraph is."
    return (
        f"Vertex {start} has walks {where}. Its image would have such walks within the subgraph, "
        "and no vertex there does."
    )

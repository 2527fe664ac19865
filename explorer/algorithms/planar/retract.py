"""From any planar graph to a verified planar absolute retract in which it is isometric."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.algorithms.planar import compact, paper
from explorer.algorithms.planar.crossings import PlaneDrawing, doubled_areas
from explorer.algorithms.planar.cycles import check_lengths, cycles_of
from explorer.algorithms.planar.faces import NO_APEX, apexes
from explorer.algorithms.planar.isometry import is_isometric
from explorer.algorithms.planar.planarity import embed
from explorer.algorithms.planar.surface import PlaneGraph, Surface, edges_of, plane_graph, too_large
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers, Ints
from explorer.runtime.errors import MAX_CONSTRUCTED_VERTICES, ExplorerError, check_constructed_size
from explorer.runtime.progress import UNWATCHED, Progress

CONSTRUCTIONS = {"compact": "Compact", "paper": "As in the paper's proof"}
NAMES_PER_SLICE = 100_000
_STAGES = {"compact": compact.STAGES, "paper": paper.STAGES}
_INPUT = ("The input", "Every distance within a component of this graph will stay as it is.")
_JOINING = (
    "Join the components",
    "A new vertex is joined to one vertex of each component. No path gains by leaving its component, as it "
    "would have to come back by the same edge.",
)


@dataclass(frozen=True)
class SizeEstimate:
    vertices: int
    exact: bool


@dataclass(frozen=True, eq=False)
class PlanarRetract:
    """The input is the vertices 0..input_size - 1 of `graph`, under their own names."""

    graph: Graph
    input_size: int
    stage: Ints  # the stage that added each vertex, 0 for the input; it never falls as the vertices rise
    stage_titles: tuple[str, ...]  # by stage, so the first is that of the input
    stage_texts: tuple[str, ...]
    faces: Ints  # (2n - 4, 3), all the same way round
    checklist: tuple[tuple[str, bool], ...]
    construction: str
    input: Graph
    drawing: PlaneDrawing | None  # the input's own, where it had no crossings and so gave the embedding


def estimate_size(
    graph: Graph,
    construction: str = "compact",
    positions: Floats | None = None,
    progress: Progress = UNWATCHED,
) -> SizeEstimate:
    """How many vertices `planar_retract` will return, without building anything.

    Raises NotPlanar, or LimitError for faces that are too long whatever the size.
    """
    plane = _prepared(graph, construction, positions, progress)
    if _fits_into_k4(plane, construction):
        return SizeEstimate(4, True)
    if construction == "paper":
        return SizeEstimate(paper.size(plane), True)
    cycles = cycles_of(plane, progress)
    if cycles.expected_size <= MAX_CONSTRUCTED_VERTICES:
        check_lengths(cycles)
    tree_or_maximal = plane.graph.m in (plane.graph.n - 1, 3 * plane.graph.n - 6)
    return SizeEstimate(cycles.expected_size, tree_or_maximal)


def planar_retract(
    graph: Graph,
    construction: str = "compact",
    positions: Floats | None = None,
    progress: Progress = UNWATCHED,
) -> PlanarRetract:
    """A maximal planar graph, each face of it in a K4, in which each component of the graph is isometric.

    If the positions draw the graph without crossings, the result extends that embedding. Raises NotPlanar, or
    LimitError where the result would be too large. O(L³) for each face of L sides with `compact`, O(L²) with
    `paper`, and the time of `verify`. Source: Theorem 10 of the paper.
    """
    plane = _prepared(graph, construction, positions, progress)
    surface = Surface(plane.graph.n)
    if _fits_into_k4(plane, construction):
        faces = _complete_to_k4(plane, surface, len(_STAGES[construction]))
    elif construction == "paper":
        check_constructed_size(paper.size(plane))
        faces = paper.build(plane, surface, progress)
    else:
        cycles = cycles_of(plane, progress)
        if cycles.expected_size > MAX_CONSTRUCTED_VERTICES:
            raise too_large(f"about {round(cycles.expected_size, -3):,}")
        check_lengths(cycles)
        faces = compact.build(plane, cycles, surface, progress)

    progress.report(None, "Naming the new vertices")
    result = graph if surface.n == graph.n else _graph_of(faces, graph, surface.n, progress)
    progress.check()
    checklist = verify(graph, result, surface.fold(), progress)
    if failed := [text for text, holds in checklist if not holds]:
        raise AssertionError(f"the {construction} construction failed its own check: {'; '.join(failed)}")
    stages, stage = [_INPUT, *_STAGES[construction]], surface.stage()
    if plane.graph.n > graph.n:
        stages.insert(1, _JOINING)
        stage[graph.n :] += 1
    titles, texts = zip(*stages, strict=True)
    faces = faces.astype(np.int32)
    return PlanarRetract(
        result, graph.n, stage, titles, texts, faces, checklist, construction, graph, plane.drawing
    )


def verify(
    graph: Graph, host: Graph, fold: Ints | None = None, progress: Progress = UNWATCHED
) -> tuple[tuple[str, bool], ...]:
    """The checklist for a host whose first vertices are the graph's. It rests on the two graphs alone.

    With several components, the host's next vertex must be the one that joins them. O(n log n), and the time
    of `is_isometric`. Source: Theorem 9 of the paper.
    """
    progress.report(None, "Checking the result")
    embedding = embed(host, progress)
    progress.check()
    maximal = embedding is not None and host.n >= 4 and host.m == 3 * host.n - 6
    in_k4 = (
        embedding is not None and maximal and NO_APEX not in apexes(host, embedding.walks.vertices, progress)
    )
    progress.check()
    joined, parts = graph, components(graph)
    if parts.count > 1:
        spokes = host.edges[host.edges[:, 1] == graph.n]
        one_each = np.array_equal(np.sort(parts.label[spokes[:, 0]]), np.arange(parts.count))
        joined = Graph.from_pairs(graph.n + 1, np.concatenate((graph.edges, spokes)))
    isometric = (parts.count <= 1 or one_each) and is_isometric(joined, host, fold, progress)
    subject = "Each component of the input" if parts.count > 1 else "The input"
    return (
        ("The result is planar", embedding is not None),
        ("It is maximal planar: every face is a triangle", maximal),
        ("Each face lies in a K4", in_k4),
        (f"{subject} is isometric in it", isometric),
    )


def _prepared(graph: Graph, construction: str, positions: Floats | None, progress: Progress) -> PlaneGraph:
    if construction not in CONSTRUCTIONS:
        raise ExplorerError(f"there is no construction {construction!r}; choose {' or '.join(CONSTRUCTIONS)}")
    if graph.n > MAX_CONSTRUCTED_VERTICES:
        raise too_large(f"at least {graph.n:,}")
    progress.report(None, "Embedding the graph")
    return plane_graph(graph, positions, progress)


def _fits_into_k4(plane: PlaneGraph, construction: str) -> bool:
    return plane.graph.n <= 2 or (construction == "compact" and plane.graph.n == plane.graph.m == 3)


def _complete_to_k4(plane: PlaneGraph, surface: Surface, stage: int) -> Integers:
    surface.add(3 - surface.n, stage)
    triangle = np.array([[0, 1, 2]])
    if plane.graph.m == 3:  # fill the face that is drawn inside
        inside = plane.drawing is None or doubled_areas(plane.drawing.positions, triangle)[0] > 0
        triangle = triangle if inside else triangle[:, ::-1]
    return np.concatenate((triangle[:, ::-1], surface.stellate(triangle, stage)))


def _graph_of(faces: Integers, graph: Graph, n: int, progress: Progress) -> Graph:
    """The new vertices are named by the numbers from n on that the input does not use."""
    names = list(graph.names)
    number = graph.n
    while len(names) < n:
        progress.check()
        batch = range(number, number + min(NAMES_PER_SLICE, n - len(names)))
        names += [name for name in map(str, batch) if name not in graph.index]
        number = batch.stop
    edges = edges_of(faces)
    progress.check()
    return Graph.from_pairs(n, edges, names)

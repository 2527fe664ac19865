"""Pictures of witnesses. A kind is named here only if it says more than the picture of its shape."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from explorer.algorithms.basic.traversal import components, distances_from
from explorer.algorithms.basic.witnesses import RotationSystem, Witness
from explorer.algorithms.classes import certificates as kinds
from explorer.algorithms.classes.outerplanar import CircleOrder
from explorer.algorithms.layout.plane import plane_layout
from explorer.algorithms.planar.crossings import doubled_areas
from explorer.algorithms.planar.faces import apexes
from explorer.algorithms.planar.planarity import Kuratowski
from explorer.explain.further_classes import class_marks
from explorer.explain.numbers import number_marks
from explorer.explain.planar import kuratowski_picture
from explorer.explain.shapes import MOST_REGIONS, ball_label, numbered, ring, shape_marks
from explorer.figure.bars import Bars
from explorer.figure.marks import (
    Faces,
    Groups,
    Heat,
    Lines,
    Mark,
    Picture,
    Region,
    Rings,
    Tone,
    all_but,
)
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers
from explorer.runtime.progress import UNWATCHED, Progress


def witness_picture(
    graph: Graph, title: str, witnesses: Sequence[Witness], progress: Progress = UNWATCHED
) -> Picture:
    """The witnesses as marks on the graph; those about faces bring a plane drawing with them."""
    marks, positions = [], None
    for witness, tone in zip(witnesses, Tone, strict=False):
        for mark in _marks(graph, witness, tone):
            progress.check()
            marks.append(mark)
        positions = _plane_drawing(graph, witness, progress) if positions is None else positions
        if isinstance(witness, kinds.FaceOutsideK4) and positions is not None:
            marks += _face(graph, witness.face, positions)
    return Picture(title, " ".join(witness.text for witness in witnesses), tuple(marks), positions)


def _plane_drawing(graph: Graph, certificate: Witness, progress: Progress) -> Floats | None:
    if isinstance(certificate, kinds.MissingEdge):
        # Drawn with the edge, the graph is sure to leave room for it.
        return plane_layout(
            Graph.from_pairs(graph.n, np.vstack((graph.edges, certificate.pair))), 0, progress
        )
    if isinstance(certificate, RotationSystem | kinds.FaceOutsideK4 | kinds.Stacking):
        return graph.remember("plane drawing for certificates", lambda: plane_layout(graph, 0, progress))
    if isinstance(certificate, CircleOrder) and graph.n > 2:
        turns = 2 * np.pi * np.argsort(certificate.order) / graph.n
        radius = 0.5 / math.sin(math.pi / graph.n)
        return np.column_stack((radius * np.sin(turns), -radius * np.cos(turns)))
    return None


def _marks(graph: Graph, certificate: Witness, tone: Tone) -> Iterator[Mark]:
    match certificate:
        case kinds.RootedTree(root=root, depth=depth):
            yield Heat("Distance from the root", depth)
            yield Rings("Root", [root], Tone.RED)
        case kinds.IntervalModel(left=left, right=right) if graph.n:
            yield Bars("The interval of each vertex", left, right)
        case kinds.NeighbourhoodTree(edges=edges):
            yield from shape_marks(graph, certificate)
            yield from _neighbourhood(graph, np.asarray(edges))
        case kinds.Folding(vertices=order):
            if isinstance(certificate, kinds.ColouredFolding):
                yield _colours(certificate.colour)
            yield from shape_marks(graph, certificate)
            yield Rings("What is left", np.flatnonzero(~graph.mask(order)), Tone.RED)
            yield numbered("Order of the folds", order)
        case kinds.Quadrangles(root=root):
            yield from _quadrangle(graph, root)
        case kinds.SplitPartition():
            yield from _split(graph, certificate)
        case kinds.FacesInK4(rotation=rotation):
            # Any two edges in a row at a vertex bound a face.
            corner = int(np.argmin(graph.degrees))
            face = np.append(rotation[graph.indptr[corner] :][:2], corner)
            apex = apexes(graph, face)[0]
            yield Lines("One of the faces", ring(face), Tone.RED)
            yield Lines("The rest of its K4", [(apex, vertex) for vertex in face], Tone.BLUE)
        case kinds.Stacking(order=order):
            yield Lines("The first triangle", ring(order[:3]), Tone.RED)
            yield from shape_marks(graph, certificate)
        case kinds.Disconnected(vertices=pair):
            label = components(graph).label
            for vertex, tone in zip(pair, Tone, strict=False):
                yield Region(
                    f"Reached from {graph.name(vertex)}", np.flatnonzero(label == label[vertex]), tone
                )
            yield Rings("", pair, Tone.PURPLE)
        case kinds.Sun(clique=clique, tips=tips):
            yield all_but(graph, clique, tips)
            yield Region("Clique", clique, Tone.BLUE)
            yield Lines("", ring(np.column_stack((clique, tips)).ravel()), Tone.RED)
            yield Rings("Tips", tips, Tone.RED)
        case kinds.AsteroidalTriple(triple=triple, paths=paths):
            yield all_but(graph, *paths)
            for vertex, path, tone in zip(triple, paths, Tone, strict=False):
                yield Region(f"Path that keeps away from {graph.name(vertex)}", path, tone)
                yield Rings("", [vertex], tone)
        case kinds.SquareHole(cycle=cycle, links=links):
            yield from _balls(graph, cycle, np.ones_like(cycle), halves=False)
            yield Lines("The ring", ring(np.column_stack((cycle, links)).ravel()), Tone.PURPLE)
        case kinds.Balls(centres=centres, radii=radii):
            if isinstance(certificate, kinds.ColouredBalls):
                yield _colours(certificate.colour, certificate.missing_colour)
            yield from _balls(graph, centres, radii, halves=isinstance(certificate, kinds.HalfBalls))
        case kinds.SmallClique(clique=clique, obstacle=obstacle):
            yield all_but(graph, clique, obstacle)
            if len(clique) == 2:
                yield Lines("Needs more than two colours", ring(obstacle), Tone.BLUE)
            else:
                yield Region("Larger clique", obstacle, Tone.BLUE)
            yield Region("Maximal clique", clique, Tone.RED)
            yield Rings("", clique, Tone.RED)
        case kinds.ColourClash():
            yield from _clash(graph, certificate)
        case kinds.UnforcedColour(clique=clique, vertex=vertex, pair=pair):
            yield all_but(graph, clique, graph.neighbours(vertex), [vertex])
            yield Region("Clique", clique, Tone.BLUE)
            yield Rings("Neither can be replaced…", pair, Tone.GREEN)
            yield Rings(f"…by a neighbour of {graph.name(vertex)}", [vertex], Tone.RED)
        case kinds.NoMedian(vertices=triple):
            yield from _intervals(graph, triple)
        case kinds.TwoMedians(triple=triple, medians=medians):
            yield all_but(graph, triple, medians)
            yield Lines("", [(median, vertex) for median in medians for vertex in triple], Tone.BLUE)
            yield Rings("The three vertices", triple, Tone.RED)
            yield Rings("Their two medians", medians, Tone.BLUE)
        case kinds.TwoSplits(mover=mover, gap=gap):
            yield from _split(graph, certificate)
            yield Rings("Fits either part", [mover], Tone.GREEN)
            yield Lines("Not joined", gap[None], Tone.PURPLE, absent=True)
        case kinds.SeparateEdges(edges=edges):
            yield all_but(graph, *edges)
            yield from shape_marks(graph, certificate)
            yield Rings("", np.ravel(edges), Tone.RED)
        case kinds.Subdivision(subdivided=kind, branch_vertices=branches, paths=paths):
            found = Kuratowski(kind, np.asarray(branches), tuple(map(np.asarray, paths)))
            yield from kuratowski_picture(graph, found).marks
        case kinds.MissingEdge(pair=pair):
            yield Lines("Could be added", pair[None], Tone.RED, absent=True)
            yield Rings("", pair, Tone.RED)
        case _:
            own = [*class_marks(graph, certificate), *number_marks(graph, certificate)]
            yield from own or shape_marks(graph, certificate, tone)


def _colours(colour: Integers, missing: int | None = None) -> Groups:
    if missing is None:
        return Groups("The only colouring", colour)
    return Groups("", np.where(colour == missing, 0, -1), ["The colour that is missing"])


def _split(graph: Graph, partition: kinds.SplitPartition | kinds.TwoSplits) -> Iterator[Mark]:
    yield Region("", partition.clique, Tone.BLUE)
    yield Groups("", graph.mask(partition.stable).astype(np.int32), ("Clique", "Stable set"))


def _neighbourhood(graph: Graph, edges: Integers) -> Iterator[Mark]:
    # The vertex with most edges outside the tree shows the point best, unless it is joined to all.
    outside = graph.degrees - np.bincount(edges.ravel(), minlength=graph.n)
    centre = int(np.argmax(np.where(graph.degrees < graph.n - 1, outside * graph.n + graph.degrees, -1)))
    label = f"For example, {graph.name(centre)} and its neighbours"
    yield Region(label, np.append(graph.neighbours(centre), centre), Tone.BLUE)
    yield Rings("", [centre], Tone.BLUE)


def _quadrangle(graph: Graph, root: int) -> Iterator[Mark]:
    distance = distances_from(graph, root)
    yield Heat(f"Distance from {graph.name(root)}", distance)
    yield Rings("Root", [root], Tone.RED)

    def nearer(vertex: int) -> Integers:
        below: Integers = graph.neighbours(vertex)[distance[graph.neighbours(vertex)] < distance[vertex]]
        return below

    tails = np.repeat(np.arange(graph.n), graph.degrees)
    forks = np.bincount(tails[distance[graph.indices] < distance[tails]], minlength=graph.n) > 1
    if forks.any():
        top = int(np.argmax(np.where(forks, distance, -1)))
        first, second = nearer(top)[:2]
        bottom = np.intersect1d(nearer(first), nearer(second))[0]
        yield Lines("One of the quadrangles", ring(np.array([top, first, bottom, second])), Tone.BLUE)


def _balls(graph: Graph, centres: Integers, radii: Integers, halves: bool) -> Iterator[Mark]:
    covered = graph.mask(centres)
    for index, (centre, radius) in enumerate(zip(centres[:MOST_REGIONS], radii, strict=False)):
        distance, tone = distances_from(graph, centre), Tone.nth(index)
        inside = distance <= radius
        covered |= inside
        if halves:
            on_side = distance % 2 == radius % 2
            if index == 0:
                yield Groups("", np.where(on_side, 0, -1), ["The side on which the half-balls lie"])
            inside &= on_side
        yield Region(ball_label(graph, centre, radius, halves), np.flatnonzero(inside), tone)
        yield Rings("", [centre], tone)
    if len(centres) > MOST_REGIONS:
        yield Rings("Centres of the others", centres[MOST_REGIONS:], Tone.PURPLE)
    yield all_but(graph, np.flatnonzero(covered))


def _intervals(graph: Graph, triple: Integers) -> Iterator[Mark]:
    distance = {vertex: distances_from(graph, vertex) for vertex in triple.tolist()}
    parts = []
    for (first, second), tone in zip(combinations(distance, 2), Tone, strict=False):
        parts.append(np.flatnonzero(distance[first] + distance[second] == distance[first][second]))
        yield Region(f"Shortest paths from {graph.name(first)} to {graph.name(second)}", parts[-1], tone)
    yield all_but(graph, *parts)
    yield Rings("", triple, Tone.PURPLE)


def _clash(graph: Graph, clash: kinds.ColourClash) -> Iterator[Mark]:
    colour = np.full(graph.n, -1)
    colour[clash.clique], colour[clash.forced] = np.arange(len(clash.clique)), clash.colours
    yield all_but(graph, clash.clique, clash.forced, [clash.vertex])
    yield Region("Maximal clique", clash.clique, Tone.SKY)
    yield Groups("Forced colours", colour)
    yield numbered("Order of forcing", clash.forced)
    yield Rings("No colour left", [clash.vertex], Tone.PURPLE)


def _face(graph: Graph, face: Integers, positions: Floats) -> Iterator[Mark]:
    """The outer face of a triangulation has all other vertices within its corners, so it is not filled."""
    other = np.argmin(graph.mask(face))
    turns = doubled_areas(positions, np.column_stack((ring(face), np.full(3, other))))
    is_outer = (turns > 0).all() or (turns < 0).all()
    if not is_outer:
        yield Faces("", [face], Tone.RED)
    yield Lines("The outer face, in no K4" if is_outer else "A face in no K4", ring(face), Tone.RED)
    yield Rings("", face, Tone.RED)

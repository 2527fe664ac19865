"""What to draw for each kind of certificate."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from explorer.algorithms.basic.traversal import components, distances_from
from explorer.algorithms.classes import CLASSES, Certificate, Verdict
from explorer.algorithms.classes import certificates as kinds
from explorer.algorithms.layout.plane import plane_layout
from explorer.algorithms.planar.crossings import doubled_areas
from explorer.algorithms.planar.faces import apexes
from explorer.algorithms.planar.planarity import Kuratowski
from explorer.explain.planar import kuratowski_picture
from explorer.figure.marks import (
    Arrows,
    Badges,
    Bars,
    Faces,
    Faded,
    Groups,
    Heat,
    Lines,
    Mark,
    Picture,
    Region,
    Rings,
    Tone,
    VertexList,
)
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Floats
from explorer.runtime.progress import UNWATCHED, Progress

# More regions than this would hide each other; the centres of the others are still marked.
MOST_REGIONS = 12


def picture(graph: Graph, verdict: Verdict, progress: Progress = UNWATCHED) -> Picture:
    """The certificate as marks on the graph; those about faces bring a plane drawing with them."""
    certificate, noun = verdict.certificate, CLASSES[verdict.name].noun
    title = {
        True: f"This graph is {noun}",
        False: f"This graph is not {noun}",
        None: f"Whether this graph is {noun} is not known",
    }[verdict.member]
    marks = []
    for mark in (_reasons_for if verdict.member else _reasons_against)(graph, certificate):
        progress.check()
        marks.append(mark)
    positions = _plane_drawing(graph, certificate, progress)
    if isinstance(certificate, kinds.FaceOutsideK4) and positions is not None:
        marks += _face(graph, certificate.face, positions)
    return Picture(title, certificate.text, tuple(marks), positions)


def _plane_drawing(graph: Graph, certificate: Certificate, progress: Progress) -> Floats | None:
    if isinstance(certificate, kinds.MissingEdge):
        # Drawn with the edge, the graph is sure to leave room for it.
        return plane_layout(
            Graph.from_pairs(graph.n, np.vstack((graph.edges, certificate.pair))), 0, progress
        )
    if isinstance(certificate, kinds.PlaneEmbedding | kinds.FaceOutsideK4 | kinds.Stacking):
        return graph.remember("plane drawing for certificates", lambda: plane_layout(graph, 0, progress))
    return None


def _reasons_for(graph: Graph, certificate: Certificate) -> Iterator[Mark]:
    match certificate:
        case kinds.RootedTree(root=root, depth=depth):
            yield Heat("Distance from the root", depth)
            yield Rings("Root", [root], Tone.RED)
        case kinds.Bipartition(sides=sides):
            yield _groups(graph, sides, "One side", "The other side")
        case kinds.EliminationOrder() | kinds.NestedOrder() | kinds.SimpleOrder():
            yield from _numbered(graph, certificate.order, "Order of deletion")
        case kinds.IntervalModel(left=left, right=right) if graph.n:
            yield Bars("The interval of each vertex", left, right)
        case kinds.NeighbourhoodTree(edges=edges):
            yield from _tree_with_example(graph, np.asarray(edges))
        case kinds.Folding(order=order, onto=onto):
            if isinstance(certificate, kinds.ColouredFolding):
                yield _colours(certificate.colour)
            yield Arrows("Folds onto", np.column_stack((order, onto)), Tone.PURPLE)
            yield Rings("What is left", np.flatnonzero(~graph.mask(order)), Tone.RED)
            yield Badges("Order of the folds", order, np.arange(1, len(order) + 1))
        case kinds.Quadrangles(root=root):
            yield from _quadrangle(graph, root)
        case kinds.SplitPartition():
            yield from _split(graph, certificate)
        case kinds.FacesInK4(rotation=rotation):
            # Any two edges in a row at a vertex bound a face.
            corner = int(np.argmin(graph.degrees))
            face = np.append(rotation[graph.indptr[corner] :][:2], corner)
            apex = apexes(graph, face)[0]
            yield Lines("One of the faces", _ring(face), Tone.RED)
            yield Lines("The rest of its K4", [(apex, vertex) for vertex in face], Tone.BLUE)
        case kinds.Stacking(order=order):
            yield Lines("The first triangle", _ring(order[:3]), Tone.RED)
            yield from _numbered(graph, order, "Order of insertion")


def _reasons_against(graph: Graph, certificate: Certificate) -> Iterator[Mark]:
    match certificate:
        case kinds.Disconnected(pair=pair):
            label = components(graph).label
            for vertex, tone in zip(pair, Tone, strict=False):
                yield Region(
                    f"Reached from {graph.name(vertex)}", np.flatnonzero(label == label[vertex]), tone
                )
            yield Rings("", pair, Tone.PURPLE)
        case kinds.Cycle(cycle=cycle):
            yield from _cycle(graph, cycle, "Cycle")
        case kinds.OddCycle(cycle=cycle):
            yield from _cycle(graph, cycle, "Odd cycle")
        case kinds.Hole(cycle=cycle):
            yield from _cycle(graph, cycle, "Chordless cycle")
        case kinds.Sun(clique=clique, tips=tips):
            yield _all_but(graph, clique, tips)
            yield Region("Clique", clique, Tone.BLUE)
            yield Lines("", _ring(np.column_stack((clique, tips)).ravel()), Tone.RED)
            yield Rings("Tips", tips, Tone.RED)
        case kinds.AsteroidalTriple(triple=triple, paths=paths):
            yield _all_but(graph, *paths)
            for vertex, path, tone in zip(triple, paths, Tone, strict=False):
                yield Region(f"Path that keeps away from {graph.name(vertex)}", path, tone)
                yield Rings("", [vertex], tone)
        case kinds.SquareHole(cycle=cycle, links=links):
            yield from _balls(graph, cycle, np.ones_like(cycle), halves=False)
            yield Lines("The ring", _ring(np.column_stack((cycle, links)).ravel()), Tone.PURPLE)
        case kinds.Balls(centres=centres, radii=radii):
            if isinstance(certificate, kinds.ColouredBalls):
                yield _colours(certificate.colour, certificate.missing_colour)
            yield from _balls(graph, centres, radii, halves=isinstance(certificate, kinds.HalfBalls))
        case kinds.TwoColours(sides=sides):
            yield _groups(graph, sides, "One colour", "The other colour")
        case kinds.SmallClique(clique=clique, obstacle=obstacle):
            yield _all_but(graph, clique, obstacle)
            if len(clique) == 2:
                yield Lines("Needs more than two colours", _ring(obstacle), Tone.BLUE)
            else:
                yield Region("Larger clique", obstacle, Tone.BLUE)
            yield Region("Maximal clique", clique, Tone.RED)
            yield Rings("", clique, Tone.RED)
        case kinds.ColourClash():
            yield from _clash(graph, certificate)
        case kinds.UnforcedColour(clique=clique, vertex=vertex, pair=pair):
            yield _all_but(graph, clique, graph.neighbours(vertex), [vertex])
            yield Region("Clique", clique, Tone.BLUE)
            yield Rings("Neither can be replaced…", pair, Tone.GREEN)
            yield Rings(f"…by a neighbour of {graph.name(vertex)}", [vertex], Tone.RED)
        case kinds.NoMedian(triple=triple):
            yield from _intervals(graph, triple)
        case kinds.TwoMedians(triple=triple, medians=medians):
            yield _all_but(graph, triple, medians)
            yield Lines("", [(median, vertex) for median in medians for vertex in triple], Tone.BLUE)
            yield Rings("The three vertices", triple, Tone.RED)
            yield Rings("Their two medians", medians, Tone.BLUE)
        case kinds.TwoSplits(mover=mover, gap=gap):
            yield from _split(graph, certificate)
            yield Rings("Fits either part", [mover], Tone.GREEN)
            yield Lines("Not joined", gap[None], Tone.PURPLE, absent=True)
        case kinds.SeparateEdges(edges=edges):
            yield _all_but(graph, *edges)
            yield Lines("Two edges with none between them", np.asarray(edges), Tone.RED)
            yield Rings("", np.ravel(edges), Tone.RED)
        case kinds.Subdivision(subdivided=kind, branch_vertices=branches, paths=paths):
            yield from kuratowski_picture(graph, Kuratowski(kind, branches, tuple(paths))).marks
        case kinds.MissingEdge(pair=pair):
            yield Lines("Could be added", pair[None], Tone.RED, absent=True)
            yield Rings("", pair, Tone.RED)


def _ring(cycle: Array) -> Array:
    steps = np.column_stack((cycle, np.roll(cycle, -1)))
    moves: Array = steps[steps[:, 0] != steps[:, 1]]
    return moves


def _all_but(graph: Graph, *parts: VertexList) -> Faded:
    return Faded("", np.flatnonzero(~graph.mask(np.concatenate(parts))))


def _cycle(graph: Graph, cycle: Array, name: str) -> Iterator[Mark]:
    yield _all_but(graph, cycle)
    yield Lines(f"{name} of length {len(cycle):,}", _ring(cycle), Tone.RED)
    yield Rings("", cycle, Tone.RED)


def _groups(graph: Graph, parts: Sequence[Array] | Array, *names: str) -> Groups:
    group = np.full(graph.n, -1)
    for index, part in enumerate(parts):
        group[part] = index
    return Groups("", group, names)


def _colours(colour: Array, missing: int | None = None) -> Groups:
    if missing is None:
        return Groups("The only colouring", colour)
    return Groups("", np.where(colour == missing, 0, -1), ["The colour that is missing"])


def _numbered(graph: Graph, order: Array, label: str) -> Iterator[Mark]:
    yield Heat(label, np.argsort(order) + 1)
    yield Badges("", order, np.arange(1, graph.n + 1))


def _split(graph: Graph, partition: kinds.SplitPartition | kinds.TwoSplits) -> Iterator[Mark]:
    yield Region("", partition.clique, Tone.BLUE)
    yield _groups(graph, (partition.clique, partition.stable), "Clique", "Stable set")


def _tree_with_example(graph: Graph, edges: Array) -> Iterator[Mark]:
    yield Lines("Spanning tree", edges, Tone.RED)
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

    def nearer(vertex: int) -> Array:
        below: Array = graph.neighbours(vertex)[distance[graph.neighbours(vertex)] < distance[vertex]]
        return below

    tails = np.repeat(np.arange(graph.n), graph.degrees)
    forks = np.bincount(tails[distance[graph.indices] < distance[tails]], minlength=graph.n) > 1
    if forks.any():
        top = int(np.argmax(np.where(forks, distance, -1)))
        first, second = nearer(top)[:2]
        bottom = np.intersect1d(nearer(first), nearer(second))[0]
        yield Lines("One of the quadrangles", _ring(np.array([top, first, bottom, second])), Tone.BLUE)


def _balls(graph: Graph, centres: Array, radii: Array, halves: bool) -> Iterator[Mark]:
    covered = graph.mask(centres)
    for index, (centre, radius) in enumerate(zip(centres[:MOST_REGIONS], radii, strict=False)):
        distance, tone = distances_from(graph, centre), Tone.nth(index)
        inside = distance <= radius
        covered |= inside
        label = f"{'Half-ball' if halves else 'Ball'} of radius {radius} around {graph.name(centre)}"
        if halves:
            on_side = distance % 2 == radius % 2
            if index == 0:
                yield Groups("", np.where(on_side, 0, -1), ["The side that counts"])
            yield Region(
                label, np.flatnonzero(inside & on_side), tone, graph.edges[inside[graph.edges].all(axis=1)]
            )
        else:
            yield Region(label, np.flatnonzero(inside), tone)
        yield Rings("", [centre], tone)
    if len(centres) > MOST_REGIONS:
        yield Rings("Centres of the others", centres[MOST_REGIONS:], Tone.PURPLE)
    yield _all_but(graph, np.flatnonzero(covered))


def _intervals(graph: Graph, triple: Array) -> Iterator[Mark]:
    distance = {vertex: distances_from(graph, vertex) for vertex in triple.tolist()}
    parts = []
    for (first, second), tone in zip(combinations(distance, 2), Tone, strict=False):
        parts.append(np.flatnonzero(distance[first] + distance[second] == distance[first][second]))
        yield Region(f"Shortest paths from {graph.name(first)} to {graph.name(second)}", parts[-1], tone)
    yield _all_but(graph, *parts)
    yield Rings("", triple, Tone.PURPLE)


def _clash(graph: Graph, clash: kinds.ColourClash) -> Iterator[Mark]:
    colour = np.full(graph.n, -1)
    colour[clash.clique], colour[clash.forced] = np.arange(len(clash.clique)), clash.colours
    yield _all_but(graph, clash.clique, clash.forced, [clash.vertex])
    yield Region("Maximal clique", clash.clique, Tone.SKY)
    yield Groups("Forced colours", colour)
    yield Badges("Order of forcing", clash.forced, np.arange(1, len(clash.forced) + 1))
    yield Rings("No colour left", [clash.vertex], Tone.PURPLE)


def _face(graph: Graph, face: Array, positions: Floats) -> Iterator[Mark]:
    """The outer face of a triangulation has all other vertices within its corners, so it is not filled."""
    other = np.argmin(graph.mask(face))
    turns = doubled_areas(positions, np.column_stack((_ring(face), np.full(3, other))))
    is_outer = (turns > 0).all() or (turns < 0).all()
    if not is_outer:
        yield Faces("", [face], Tone.RED)
    yield Lines("The outer face, in no K4" if is_outer else "A face in no K4", _ring(face), Tone.RED)
    yield Rings("", face, Tone.RED)

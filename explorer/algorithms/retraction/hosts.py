"""Hosts: graphs that contain a non-member isometrically and do not retract onto it.

Each is built from the certificate of the no; docs/proofs.md says why each one works.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from explorer.algorithms.basic.traversal import distances_from, is_connected
from explorer.algorithms.classes import Verdict
from explorer.algorithms.classes import certificates as kinds
from explorer.algorithms.classes.chromatic_retract import maximal_clique
from explorer.algorithms.classes.wording import listed
from explorer.algorithms.colouring.chromatic_number import colour
from explorer.algorithms.planar.faces import NO_APEX, apexes
from explorer.algorithms.planar.planarity import embed
from explorer.model.graph import Graph, fresh_names
from explorer.runtime.arrays import Integers
from explorer.runtime.errors import ExplorerError, check_constructed_size
from explorer.runtime.progress import UNWATCHED, Progress

HOSTED_CLASSES = ("bipartite_retract", "chromatic_retract", "helly", "split_retract", "planar_retract")
FILLINGS_TRIED = 2_000
DEEPEST_FILLING = 12


@dataclass(frozen=True, eq=False)
class Host:
    graph: Graph  # the input is its vertices 0..input_size-1
    reflexive: bool  # whether even a retraction that may shrink edges to vertices is ruled out
    text: str
    input_size: int
    without_image: int  # a new vertex


class _Extension:
    """A graph with new vertices, each joined to earlier ones."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.n = graph, graph.n
        self.edges: list[tuple[int, int]] = []

    def add(self, neighbours: Iterable[int]) -> int:
        self.edges += [(int(other), self.n) for other in neighbours]
        self.n += 1
        return self.n - 1

    def around(self, vertex: int) -> set[int]:
        old = self.graph.neighbours(vertex).tolist() if vertex < self.graph.n else []
        return {*old, *(u + v - vertex for u, v in self.edges if vertex in (u, v))}

    def finished(self, without_image: int, reason: str, reflexive: bool = False) -> Host:
        """`reason` follows the name of the vertex that has no image."""
        names = (*self.graph.names, *fresh_names(self.graph, self.n - self.graph.n, "x"))
        whole = Graph.from_pairs(self.n, np.concatenate((self.graph.edges, self.edges)), names)
        text = (
            f"This graph contains the original with all its distances. The new vertex {names[without_image]} "
        )
        return Host(whole, reflexive, text + reason, self.graph.n, without_image)


def calls_for_host(verdict: Verdict) -> bool:
    """Whether the no is one that a host explains: the graph is of the right kind, but no absolute retract."""
    wrong_kind = (kinds.OddCycle, kinds.TwoColours, kinds.Hole, kinds.SeparateEdges, kinds.Subdivision)
    return (
        verdict.name in HOSTED_CLASSES
        and verdict.member is False
        and not isinstance(verdict.certificate, (*wrong_kind, kinds.Disconnected))
    )


def can_host(graph: Graph, verdict: Verdict) -> bool:
    return calls_for_host(verdict) and is_connected(graph)


def host(graph: Graph, verdict: Verdict, progress: Progress = UNWATCHED) -> Host:
    """A graph of the same kind that contains this one isometrically and does not retract onto it.

    O(m) for each ball of the certificate. A planar host may take a search, and one for `unforced_colour` an
    optimal colouring. Source: "Hosts" in docs/proofs.md.
    """
    if not can_host(graph, verdict):
        raise ExplorerError(_why_none(verdict))
    match certificate := verdict.certificate:
        case kinds.ColouredBalls():
            return _around_coloured_balls(graph, certificate, progress)
        case kinds.Balls():
            extension = _Extension(graph)
            without_image = _add_paths_to(extension, certificate, [])
            reason = _describe_paths(graph, certificate) + (
                ", and on the same side as the new vertex" if isinstance(certificate, kinds.HalfBalls) else ""
            )
            return extension.finished(
                without_image, f"{reason}. There is no such vertex.", verdict.name == "helly"
            )
        case kinds.SmallClique(clique=joined) | kinds.ColourClash(clique=joined):
            return _one_vertex(graph, joined, "no more colours are needed")
        case kinds.UnforcedColour():
            return _beside_unforced_colour(graph, certificate, progress)
        case kinds.TwoSplits(clique=clique, mover=mover, gap=gap):
            joined = np.append(clique[clique != mover], gap[0])
            return _one_vertex(graph, joined, "the graph stays split and needs no more colours")
        case kinds.FaceOutsideK4(face=face):
            return _one_vertex(graph, face, "the graph stays planar")
        case kinds.TooSmall() if graph.m == graph.n * (graph.n - 1) // 2:
            return _one_vertex(graph, np.arange(graph.n), "the graph stays planar")
        case _:
            return _inside_a_face(graph, progress)


def _why_none(verdict: Verdict) -> str:
    noun = f"in the class {verdict.name}"
    if verdict.name not in HOSTED_CLASSES:
        return f"being {noun} is not a matter of retractions onto the graph, so there is no host to show"
    if verdict.member is None:
        return f"it is not known whether the graph is {noun}, so there is no host to show"
    if verdict.member:
        return f"the graph is {noun}, so every host retracts onto it"
    return f"no host is needed to see that the graph is not {noun}. {verdict.certificate.text}"


def _one_vertex(graph: Graph, joined: Integers, remark: str) -> Host:
    extension = _Extension(graph)
    reason = (
        f"is joined to {listed(graph, np.sort(joined))}, and {remark}. A retraction would send it to a "
        "common neighbour of these in the original, and there is none."
    )
    return extension.finished(extension.add(joined), reason)


def _add_paths_to(extension: _Extension, balls: kinds.Balls, neighbours: Sequence[int]) -> int:
    """Adds a vertex with these neighbours, and a path to each centre as long as the radius."""
    check_constructed_size(extension.n + int(balls.radii.sum()))
    ends = []
    for end, radius in zip(balls.centres.tolist(), balls.radii.tolist(), strict=True):
        for _ in range(radius - 1):
            end = extension.add([end])
        ends.append(end)
    return extension.add([*neighbours, *ends])


def _describe_paths(graph: Graph, balls: kinds.Balls) -> str:
    return (
        f"has a path to each of {listed(graph, balls.centres)}, as long as the radius of its ball. A "
        "retraction stretches no path, so the image would lie in all the balls"
    )


def _around_coloured_balls(graph: Graph, balls: kinds.ColouredBalls, progress: Progress) -> Host:
    """Where the paths leave the new vertex a choice of colours, a strip of cliques takes the choice away."""
    extension, colours = _Extension(graph), int(balls.colour.max()) + 1
    clique = maximal_clique(graph, int(balls.centres[0]))
    if len(clique) < colours:
        return _one_vertex(graph, clique, "no more colours are needed")
    possible = ~np.isin(balls.colour, balls.colour[balls.centres[balls.radii == 1]])
    length = 1
    for centre, radius in zip(balls.centres, balls.radii.tolist(), strict=True):
        progress.check()
        distance = distances_from(graph, centre)
        possible &= distance <= radius
        length = max(length, int(distance[clique].max()) - radius)
    if not possible.any():
        reason = (
            f"{_describe_paths(graph, balls)} and be joined to the centres of radius 1. No vertex does both."
        )
        return extension.finished(_add_paths_to(extension, balls, []), reason)
    # Each vertex of the strip is joined to the k - 1 before it, so the colours repeat with period k.
    inner = (length - 1) * (colours - 1)
    check_constructed_size(graph.n + inner, graph.m + inner * colours)
    by_colour = clique[np.argsort(balls.colour[clique])]
    strip = np.roll(by_colour, inner - balls.missing_colour).tolist()
    for _ in range(inner):
        strip.append(extension.add(strip[1 - colours :]))
    reason = (
        f"{_describe_paths(graph, balls)}. The cliques that lead to it force the colour of "
        f"{graph.name(by_colour[balls.missing_colour])} on it, and no vertex of that colour does."
    )
    return extension.finished(_add_paths_to(extension, balls, strip[1 - colours :]), reason)


def _beside_unforced_colour(graph: Graph, certificate: kinds.UnforcedColour, progress: Progress) -> Host:
    """Which of the two vertices to replace depends on an optimal colouring."""
    clique, vertex = certificate.clique, certificate.vertex
    found = colour(graph, progress=progress)
    if found.lower_bound > len(clique):
        return _one_vertex(graph, clique, "no more colours are needed")
    if not found.proved:
        raise ExplorerError(
            "a host must need no more colours than the graph, but the chromatic number is only known to lie "
            f"between {found.lower_bound} and {found.colours}"
        )
    replaced = next(other for other in certificate.pair if found.colour[other] != found.colour[vertex])
    return _one_vertex(graph, np.append(clique[clique != replaced], vertex), "no more colours are needed")


def _inside_a_face(graph: Graph, progress: Progress) -> Host:
    """For a planar graph that is not maximal: one vertex in a corner if that will do, else a search."""
    embedding = embed(graph, progress)
    assert embedding is not None
    walks = embedding.walks
    corners = walks.vertices[np.column_stack((np.arange(len(walks.vertices)), walks.following))]
    corners = np.column_stack((corners, walks.vertices[walks.following[walks.following]]))
    corners = corners[corners[:, 0] != corners[:, 2]]
    bare = corners[apexes(graph, corners, progress) == NO_APEX]
    if len(bare):
        return _one_vertex(graph, bare[0], "the graph stays planar")
    faces = np.flatnonzero(walks.lengths > 3).tolist()
    chance = random.Random(0)
    for attempt in range(FILLINGS_TRIED):
        progress.check()
        depth = min(DEEPEST_FILLING, 1 + attempt // 20)
        if (extension := _fill(graph, walks[chance.choice(faces)].tolist(), depth, chance)) is not None:
            reason = (
                "is the last of those put into one face, so the graph stays planar. Wherever a retraction "
                "sent the earlier ones, the images of its neighbours would have no common neighbour."
            )
            return extension.finished(extension.n - 1, reason)
    raise ExplorerError(f"no small host was found among {FILLINGS_TRIED:,} ways to fill a face")


def _fill(graph: Graph, front: list[int], depth: int, chance: random.Random) -> _Extension | None:
    """Puts vertices into a face at random, following every retraction until none is left."""
    extension = _Extension(graph)
    retractions: list[dict[int, int]] = [{}]

    def images(retraction: dict[int, int], neighbours: Sequence[int]) -> list[int]:
        around = (set(graph.neighbours(retraction.get(other, other)).tolist()) for other in neighbours)
        return sorted(set.intersection(*around))

    def is_close(first: int, second: int) -> bool:
        return first != second and bool((extension.around(first) | {first}) & extension.around(second))

    start = chance.randrange(len(front))
    for _ in range(depth):
        start %= len(front)
        front = front[start:] + front[:start]
        run = front[: chance.randint(3, 5)]
        while not all(is_close(*pair) for pair in combinations(run, 2)):
            run.pop()
        new = extension.add(run)
        retractions = [{**old, new: image} for old in retractions for image in images(old, run)]
        # A vertex in a new triangle asks for a K4 around its image.
        for side in pairwise(run):
            surviving = [retraction for retraction in retractions if images(retraction, (*side, new))]
            if len(surviving) < len(retractions):
                extension.add((*side, new))
                retractions = surviving
        if not retractions:
            return extension
        front, start = [front[0], new, *front[len(run) - 1 :]], chance.randint(-3, 2)
    return None

"""Highlights from the paper's algorithms, right on every graph: searches confirm what the algorithms find.

On a disconnected graph they are about the largest component.
"""

from dataclasses import replace

import numpy as np

from explorer.algorithms.basic.cliques import Cliques, maximal_cliques
from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import components, sides
from explorer.algorithms.distances import chordal_bipartite
from explorer.algorithms.distances.bipartite import require_sides
from explorer.algorithms.distances.chromatic import colour_peripheries
from explorer.algorithms.distances.colour_classes import members_by_colour, refined_bounds
from explorer.algorithms.distances.estimate import OutsideClass
from explorer.algorithms.distances.extremes import centre_of
from explorer.figure.marks import Groups, Mark, Picture, Region, Rings, Tone
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Ints
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.words import counted

MOST_PAIRS = 4_000_000
MOST_LINKED = 40
CENTRE_TONES = (Tone.BLUE, Tone.GREEN)
CLIQUE_TONES = ((Tone.BLUE, Tone.SKY, Tone.PURPLE), (Tone.GREEN, Tone.ORANGE, Tone.RED))
SLICE_TONES = (Tone.PURPLE, Tone.ORANGE)
HALF_SQUARES = "The half squares H0 and H1 join two vertices of one side if they have a common neighbour."


def half_centres(graph: Graph, progress: Progress = UNWATCHED) -> Picture:
    _, vertices = _bipartite_component(graph)
    marks = tuple(
        Rings(f"Centre of H{side} (radius {radius})", vertices[centre], CENTRE_TONES[side])
        for side, (centre, radius) in enumerate(_centres(graph, progress))
    )
    text = f"{HALF_SQUARES} The centre of each holds the vertices with the shortest way to its farthest one."
    return Picture(f"Centres of the half squares{where(graph)}", text, marks)


def half_cliques(graph: Graph, progress: Progress = UNWATCHED) -> Picture:
    component, vertices = _bipartite_component(graph)
    marks: list[Mark] = []
    totals, hidden = [], False
    for side, (centre, _) in enumerate(_centres(graph, progress)):
        found = _cliques_among(component, centre, progress)
        total = number_of(found)
        totals.append(f"H{side} has {total}")
        hidden |= len(found.cliques) > len(CLIQUE_TONES[side])
        for rank, (clique, tone) in enumerate(zip(found.cliques, CLIQUE_TONES[side], strict=False), 1):
            which = f" ({rank} of {total})" if len(found.cliques) > 1 else ""
            marks.append(clique_region(f"Central clique of H{side}{which}", vertices[clique], tone))
    text = (
        f"{HALF_SQUARES} A central clique is a maximal set of central vertices that are pairwise joined: "
        f"{' and '.join(totals)}{'; the largest are shown' if hidden else ''}."
    )
    return Picture(f"Central cliques of the half squares{where(graph)}", text, tuple(marks))


def slice_clique(graph: Graph, progress: Progress = UNWATCHED) -> Picture:
    component, vertices = _bipartite_component(graph)
    try:
        cliques = chordal_bipartite.analyse(component, progress).slice_cliques
    except OutsideClass as cause:
        raise ExplorerError(f"Slice cliques need a chordal bipartite graph, but {cause}") from cause
    marks: list[Mark] = []
    for side, (clique, (centre, _)) in enumerate(zip(cliques, _centres(graph, progress), strict=True)):
        marks.append(clique_region(f"Slice clique of H{side}", vertices[clique], SLICE_TONES[side]))
        central = vertices[np.intersect1d(clique, centre)]
        marks.append(Rings(f"Its central vertices in H{side}", central, CENTRE_TONES[side]))
    text = (
        f"{HALF_SQUARES} In each, the slice clique is where the shortest paths between two remote vertices "
        "cross the middle. The paper's Algorithm 2 looks for a central vertex only there."
    )
    return Picture(f"Slice cliques of the half squares{where(graph)}", text, tuple(marks))


def colour_periphery(graph: Graph, progress: Progress = UNWATCHED) -> Picture:
    component, vertices = largest_component(graph)
    try:
        colour, peripheral = graph.remember(
            "colour peripheries", lambda: colour_peripheries(component, progress)
        )
    except OutsideClass as cause:
        raise ExplorerError(
            f"Each colour's periphery needs a k-chromatic absolute retract, but {cause}"
        ) from cause
    group = np.full(graph.n, -1)
    group[vertices] = colour
    marks = (
        Groups(counted(int(colour.max()) + 1, "colour"), group),
        Rings("Peripheral in its colour", vertices[peripheral], Tone.RED),
    )
    text = "A vertex is peripheral in its colour if it is one of two of that colour that lie farthest apart."
    return Picture(f"Each colour's periphery{where(graph)}", text, marks)


def number_of(found: Cliques) -> str:
    return f"{'at least ' if found.capped else ''}{len(found.cliques):,}"


def clique_region(label: str, clique: Array, tone: Tone) -> Region | Rings:
    """A clique of a half square has no edges in the graph, so its band needs links of its own."""
    if len(clique) == 1:
        return Rings(label, clique, tone)
    ends = np.triu_indices(len(clique) if len(clique) <= MOST_LINKED else 0, 1)
    return Region(label, clique, tone, clique[np.column_stack(ends)])


def pairs_with_common_neighbour(graph: Graph, vertices: Ints, most: int) -> Array | None:
    """The half square's edges among these vertices of one side, once for each common neighbour; None if
    that makes more than `most`."""
    chosen = graph.mask(vertices)[graph.indices]
    hubs, heads = np.repeat(np.arange(graph.n), graph.degrees)[chosen], graph.indices[chosen]
    later = np.searchsorted(hubs, hubs, side="right") - np.arange(len(hubs)) - 1
    if later.sum() > most:
        return None
    first = np.repeat(np.arange(len(hubs)), later)
    second = first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(later) - later, later)
    return np.column_stack((heads[first], heads[second]))


def _cliques_among(graph: Graph, centre: Ints, progress: Progress) -> Cliques:
    around = np.bincount(graph.indices[np.repeat(graph.mask(centre), graph.degrees)], minlength=1)
    if len(centre) == 1 or around.max() == len(centre):
        return Cliques((centre,), False)
    pairs = pairs_with_common_neighbour(graph, centre, MOST_PAIRS)
    if pairs is None:
        raise LimitError(f"The centre of a half square is past the limit of {MOST_PAIRS:,} joined pairs")
    found = maximal_cliques(Graph.from_pairs(len(centre), np.searchsorted(centre, pairs)), progress=progress)
    return replace(found, cliques=tuple(centre[clique] for clique in found.cliques))


def _centres(graph: Graph, progress: Progress) -> list[tuple[Ints, int]]:
    """Each half square's centre, numbered as in the largest component, and its radius."""

    def compute() -> list[tuple[Ints, int]]:
        component, _ = largest_component(graph)
        found = [
            centre_of(component, members, refined_bounds(component, members, progress), progress)
            for members in members_by_colour(require_sides(component))
        ]
        return [(centre, eccentricity // 2) for centre, eccentricity in found]

    return graph.remember("half square centres", compute)


def _bipartite_component(graph: Graph) -> tuple[Graph, Ints]:
    component, vertices = largest_component(graph)
    if sides(component) is None:
        raise ExplorerError("Only a bipartite graph has half squares, and this one has an odd cycle")
    return component, vertices


def largest_component(graph: Graph) -> tuple[Graph, Ints]:
    if graph.n == 0:
        raise ExplorerError("The graph has no vertices")
    vertices = np.flatnonzero(components(graph).label == 0).astype(np.int32)
    return graph if len(vertices) == graph.n else subgraph(graph, vertices), vertices


def where(graph: Graph) -> str:
    return " in the largest component" if components(graph).count > 1 else ""

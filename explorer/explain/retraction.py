"""Pictures of a subgraph's three verdicts, and of balls, intervals and slices."""

import numpy as np

from explorer.algorithms.basic.traversal import UNREACHED, distances_from
from explorer.algorithms.retraction.verdicts import SubgraphReport, describe_shortcut
from explorer.figure.marks import (
    Arrows,
    Badges,
    Groups,
    Heat,
    Lines,
    Mark,
    Picture,
    Region,
    Rings,
    Tone,
    all_but,
    along,
)
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Bools, Ints
from explorer.runtime.errors import ExplorerError
from explorer.runtime.words import counted

_MOST_VERTICES_IN_BANDS = 2_000


def report_pictures(graph: Graph, report: SubgraphReport) -> list[Picture]:
    """Whether the subgraph is isometric, whether it is isochromatic, and whether it is a retract."""
    subgraph = Region("The subgraph", report.vertices, Tone.BLUE)
    isometric, isochromatic = _isometric(graph, report, subgraph), _isochromatic(graph, report, subgraph)
    noun = "reflexive retract" if report.reflexive else "retract"
    marks: tuple[Mark, ...] = (subgraph,)
    if report.retraction is not None:
        moved = np.flatnonzero(report.retraction != np.arange(graph.n))
        marks += (Arrows("To its image", np.column_stack((moved, report.retraction[moved])), Tone.ORANGE),)
    elif report.walks:
        for number, walk in enumerate(report.walks):
            label = f"Length {len(walk) - 1}, to {graph.name(walk[-1])}" if number < len(Tone) - 2 else ""
            marks += (Lines(label, along(walk), Tone.nth(2 + number % (len(Tone) - 2))),)
        marks += (Rings("Has no image", report.walks[0][:1], Tone.RED),)
    elif report.stuck is not None:
        marks += (Rings("Cannot all have images", report.stuck, Tone.RED),)
    elif report.is_retract is False:
        marks = (isochromatic if report.isometric and len(report.vertices) else isometric).marks
    titles = {True: f"A {noun}", False: f"Not a {noun}", None: f"{noun.capitalize()}: unknown"}
    return [isometric, isochromatic, Picture(titles[report.is_retract], report.reason, marks)]


def _isometric(graph: Graph, report: SubgraphReport, subgraph: Region) -> Picture:
    if report.isometric is None:
        return Picture("Isometric: unknown", "Time ran out before all distances were compared.", (subgraph,))
    if report.shortcut is None or report.detour is None:
        text = "Any two vertices of the subgraph are as close within it as they are in the whole graph."
        return Picture("Isometric", text, (subgraph,))
    marks: list[Mark] = [subgraph]
    if len(report.detour):
        marks.append(
            Lines(f"Within the subgraph: {len(report.detour) - 1}", along(report.detour), Tone.GREEN)
        )
    marks.append(Lines(f"Shortcut: {len(report.shortcut) - 1}", along(report.shortcut), Tone.RED))
    marks.append(Rings("", report.shortcut[[0, -1]], Tone.RED))
    return Picture("Not isometric", describe_shortcut(graph, report.shortcut, report.detour), tuple(marks))


def _isochromatic(graph: Graph, report: SubgraphReport, subgraph: Region) -> Picture:
    title = {True: "Isochromatic", False: "Not isochromatic", None: "Isochromatic: unknown"}[
        report.isochromatic
    ]
    whole, part = report.colouring, report.subgraph_colouring
    if whole is None or part is None:
        text = "Time ran out before the colourings were compared."
        return Picture(title, "A retract is isochromatic." if report.isochromatic else text, (subgraph,))

    text = f"The graph has {whole.statement} and the subgraph has {part.statement}."
    marks: list[Mark] = [subgraph]
    if report.retraction is not None and not report.reflexive:
        text = (
            f"Both have {part.statement}: each vertex can take the colour of its image under the retraction."
        )
        colour = part.colour[np.searchsorted(report.vertices, report.retraction)]
        marks.append(Groups(counted(part.colours, "colour"), colour))
    elif report.isochromatic is False:
        text += f" {whole.reason}"
        colour = np.full(graph.n, -1, dtype=np.int32)
        colour[report.vertices] = part.colour
        marks.append(Groups(f"{counted(part.colours, 'colour')} for the subgraph", colour))
        if len(whole.clique) > part.colours:
            marks.append(Rings(f"A clique of {len(whole.clique)}", whole.clique, Tone.RED))
    else:
        marks.append(Groups(counted(whole.colours, "colour"), whole.colour))
    if report.reflexive:
        text += " A reflexive retract need not be isochromatic."
    return Picture(title, text, tuple(marks))


def ball_picture(graph: Graph, centre: int, radius: int) -> Picture:
    """The vertices at distance at most `radius` from the centre, each with its distance."""
    if radius < 0:
        raise ExplorerError(f"the radius of a ball cannot be negative, as {radius} is")
    distance = distances_from(graph, centre)
    inside = (distance != UNREACHED) & (distance <= radius)
    ball, name = np.flatnonzero(inside), graph.name(centre)
    text = (
        f"The ball holds {counted(len(ball), 'vertex', 'vertices')}, "
        f"{np.count_nonzero(distance == radius):,} of them at distance exactly {radius} from {name}."
    )
    marks = (
        all_but(graph, ball),
        Region(f"Within {radius} of vertex {name}", ball, Tone.BLUE),
        Rings("Its centre", [centre], Tone.RED),
        Badges("", ball, distance[ball]),
    )
    return Picture(f"Ball of radius {radius} around {name}", text, marks)


def interval_picture(graph: Graph, u: int, v: int) -> Picture:
    """The vertices and edges of all shortest paths between two vertices."""
    title = f"Interval from {graph.name(u)} to {graph.name(v)}"
    distance, inside = _interval(graph, u, v)
    if not inside.any():
        return _apart(title, u, v)
    members = np.flatnonzero(inside)
    text = (
        f"The shortest paths between them have length {distance[v]} and cover "
        f"{counted(len(members), 'vertex', 'vertices')}."
    )
    marks = (
        all_but(graph, members),
        Region("The interval", members, Tone.BLUE),
        Lines("On a shortest path", _geodesic_edges(graph, distance, inside), Tone.BLUE),
        Rings("Its ends", sorted({u, v}), Tone.RED),
    )
    return Picture(title, text, marks)


def slices_picture(graph: Graph, u: int, v: int) -> Picture:
    """The interval between two vertices, cut by the distance from the first."""
    title = f"Slices from {graph.name(u)} to {graph.name(v)}"
    distance, inside = _interval(graph, u, v)
    if not inside.any():
        return _apart(title, u, v)
    members = np.flatnonzero(inside)
    sizes = np.bincount(distance[members])
    text = (
        f"Slice k holds the vertices of the interval at distance k from {graph.name(u)}. "
        f"The widest is slice {sizes.argmax()}, with {counted(sizes.max(), 'vertex', 'vertices')}."
    )
    marks: list[Mark] = [all_but(graph, members)]
    if len(members) > _MOST_VERTICES_IN_BANDS:
        marks.append(Heat(f"Distance from {graph.name(u)}", np.where(inside, distance, -1)))
    else:
        links = _siblings(graph, distance, inside)
        for turn in range(min(len(sizes), 3)):
            band, joined = members[distance[members] % 3 == turn], links[distance[links[:, 0]] % 3 == turn]
            label = f"Slices {turn}, {turn + 3}" if len(sizes) > turn + 3 else f"Slice {turn}"
            label += ", …" if len(sizes) > turn + 6 else ""
            marks.append(Region(label, band, Tone.nth(1 + turn), joined))
    marks += Rings("Ends of the interval", sorted({u, v}), Tone.RED), Badges("", members, distance[members])
    return Picture(title, text, tuple(marks))


def _interval(graph: Graph, u: int, v: int) -> tuple[Ints, Bools]:
    distance = distances_from(graph, u)
    joined = distance[v] != UNREACHED
    return distance, joined & (distance != UNREACHED) & (distance + distances_from(graph, v) == distance[v])


def _geodesic_edges(graph: Graph, distance: Ints, inside: Bools) -> Array:
    tails, heads = graph.edges.T
    edges: Array = graph.edges[inside[tails] & inside[heads] & (distance[tails] != distance[heads])]
    return edges


def _siblings(graph: Graph, distance: Ints, inside: Bools) -> Array:
    """Pairs in one slice with a common neighbour in the slice before, which tie the slice into a band."""
    tails, heads = np.repeat(np.arange(graph.n), graph.degrees), graph.indices
    onward = inside[tails] & inside[heads] & (distance[heads] > distance[tails])
    tails, heads = tails[onward], heads[onward]
    pairs: Array = np.column_stack((heads[:-1], heads[1:]))[tails[:-1] == tails[1:]]
    return pairs


def _apart(title: str, u: int, v: int) -> Picture:
    return Picture(title, "No path joins them, so the interval is empty.", (Rings("", [u, v], Tone.RED),))

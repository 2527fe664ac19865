"""Pictures of a hull: what was added, and why each new vertex is needed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from explorer.algorithms.classes.balls import BallFamily
from explorer.algorithms.hulls import Hull, defining_centres
from explorer.algorithms.layout.hull import hull_positions
from explorer.algorithms.layout.placing import laid_out
from explorer.algorithms.planar.obstruction import edges_along
from explorer.explain.shapes import ball_label
from explorer.figure.marks import (
    Badges,
    Groups,
    Lines,
    Mark,
    Picture,
    Region,
    Rings,
    Tone,
    all_but,
    stroke_sample,
)
from explorer.figure.scene import Scene
from explorer.figure.sheet import Strokes
from explorer.figure.shown_by import whole_degrees
from explorer.model import style
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.words import counted

NEW_VERTEX_SIZE = 0.8
MOST_BALLS_DRAWN = len(Tone)
# More new edges for each vertex would be one dark blot, and take many seconds to paint.
MOST_EDGES_PER_VERTEX = 25
UNCHANGED = "The graph is in the class already, so nothing was added."
LEFT_OUT = "New edge; none between new vertices is shown"


@dataclass(frozen=True, eq=False)
class _PlainEdges(Mark):
    """An entry in the legend, since a figure may go without its caption."""

    def draw(self, scene: Scene) -> None:
        edges = Strokes(name="edge", colour=scene.palette.edge, at=scene.graph.edges)
        scene.explain(self.label, stroke_sample(edges, 1.2))


def hull_document(
    built: Hull, source: Document, drawn: bool = True, progress: Progress = UNWATCHED
) -> Document:
    """The input as it is drawn, but in bold, among smaller new vertices."""
    n, graph = built.input.n, built.graph
    source = laid_out(source, progress=progress) if drawn else source
    document = replace(source.onto(graph, np.arange(n)), texts=source.texts)
    if graph.n == n:
        return document
    is_new = np.arange(graph.n) >= n
    size = np.where(is_new, np.float32(NEW_VERTEX_SIZE), document[style.SIZE])
    document = document.having({style.MARKED: ~is_new, style.SIZE: size})
    if source.positions is None:
        return document
    return document.placed(hull_positions(built, source.points, progress))


def overview(built: Hull, document: Document) -> Picture:
    """What was added, on the hull's document."""
    n, added = built.input.n, built.graph.n - built.input.n
    if built.radii is None:
        return Picture(built.title, UNCHANGED)
    rule = {
        "helly": "In a Helly graph, balls that meet pairwise share a vertex.",
        "bipartite": "In a bipartite absolute retract, half-balls that meet pairwise share a vertex.",
        "chromatic": (
            "In an absolute retract, balls that meet pairwise share a vertex of any colour that each of "
            "them holds."
        ),
    }[built.into]
    text = (
        f"{rule} The input, in bold, lacked {counted(added, 'such vertex', 'such vertices')}. "
        f"With {'it' if added == 1 else 'them'} come {built.graph.m - built.input.m:,} edges, and no "
        "distance within the input changes."
    )
    marks: tuple[Mark, ...] = (_colours(built), Rings("New", np.arange(n, n + added), Tone.PURPLE))
    if built.into == "helly":
        depth = built.radii.min(axis=1).astype(np.int32)
        names = [f"New, at distance {steps} from the input" for steps in range(1, depth.max() + 1)]
        marks = (Groups("", depth - 1, names),)
    at_input = built.graph.edges[built.graph.edges[:, 0] < n]
    if (left_out := built.graph.m - len(at_input)) <= MOST_EDGES_PER_VERTEX * added:
        return Picture(built.title, text, marks)
    text += f" The {left_out:,} between new vertices would hide all else, and are not shown."
    marks += _PlainEdges(LEFT_OUT), *whole_degrees(document)
    return Picture(built.title, text, marks, document=_only(at_input, document))


def _only(edges: Integers, document: Document) -> Document:
    graph = document.graph
    thinned = document.onto(Graph.from_pairs(graph.n, edges, graph.names), np.arange(graph.n))
    return replace(thinned.placed(document.points), texts=document.texts)


def reason(built: Hull, document: Document, vertex: int) -> Picture:
    """The balls of the input whose missing common vertex this new one is, on the hull's document."""
    assert built.radii is not None
    graph, n = built.graph, built.input.n
    centres = defining_centres(built, vertex)
    balls = BallFamily(centres, built.radii[vertex, centres], int(built.colour[vertex]))
    paths = [_path(built, vertex, centre) for centre in centres]
    # The other new edges would bury the point. Their vertices stay, to be clicked on.
    thinned = _only(np.vstack((built.input.edges, edges_along(*paths))), document)
    text = (
        f"{_what_is_missing(built, balls)} {graph.name(vertex)} fills this gap, and no other vertex does. "
        "Of the new edges, only those on a shortest path from it to each centre are shown."
    )
    marks = (all_but(graph, np.arange(n), *paths), *_ball_marks(built, balls, paths))
    return Picture(
        f"Why {graph.name(vertex)} is needed",
        text,
        (*marks, Rings("The missing common vertex", [vertex], Tone.PURPLE), *whole_degrees(document)),
        document=thinned,
    )


def _path(built: Hull, vertex: int, centre: int) -> Integers:
    """A shortest path to an input vertex, which returns to the input as soon as it can."""
    assert built.radii is not None
    path, to_centre = [vertex], built.radii[:, centre]
    while path[-1] != centre:
        around = built.graph.neighbours(path[-1])
        path.append(int(around[to_centre[around].argmin()]))
    return np.array(path)


def _what_is_missing(built: Hull, balls: BallFamily) -> str:
    described, colour = balls.described(built.graph), _colour_names(built)[balls.colour].lower()
    if built.into == "helly":
        return f"The balls {described} meet pairwise, but no vertex of the input lies in all of them."
    if built.into == "bipartite":
        return f"On {colour}, the half-balls {described} meet pairwise, but no input vertex is in all."
    if len(balls.centres) == 1:
        return f"The ball {described} must hold a vertex of {colour}, but the input has none there."
    return f"The balls {described} meet pairwise, but the input has no vertex of {colour} in all of them."


def _ball_marks(built: Hull, balls: BallFamily, paths: list[Integers]) -> Iterator[Mark]:
    assert built.radii is not None
    if built.into != "helly":
        yield _colours(built)
    if len(paths) > MOST_BALLS_DRAWN:
        yield Lines("Shortest paths to the centres", edges_along(*paths), Tone.BLUE)
        yield Rings("Centres of the balls", balls.centres, Tone.BLUE)
        yield Badges("Radius", balls.centres, [f"r = {radius}" for radius in balls.radii])
        return
    halves = built.into == "bipartite"
    counts = built.colour[: built.input.n] == balls.colour if halves else True
    for centre, radius, path, tone in zip(balls.centres, balls.radii, paths, Tone, strict=False):
        label = ball_label(built.graph, centre, radius, halves)
        yield Region(label, np.flatnonzero((built.radii[centre] <= radius) & counts), tone)
        yield Lines("", edges_along(path), tone)


def _colour_names(built: Hull) -> list[str]:
    if built.into == "bipartite":
        return ["Side 0", "Side 1"]
    return [f"Colour {number + 1}" for number in range(built.colours)]


def _colours(built: Hull) -> Groups:
    return Groups("Colours", built.colour, _colour_names(built))

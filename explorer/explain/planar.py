"""Pictures of planar absolute retracts, of their construction, and of Kuratowski subdivisions."""

from dataclasses import replace
from itertools import combinations, compress

import numpy as np
import shapely
from numpy.typing import ArrayLike

from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import distances_from, path_to_source, shortest_path
from explorer.algorithms.layout.plane_arcs import (
    face_areas,
    inward_bends,
    straightened,
    winding_numbers,
)
from explorer.algorithms.layout.plane_retract import (
    LARGEST_WITH_ARCS,
    arc_drawings,
    filled_drawing,
    relaxed_positions,
)
from explorer.algorithms.planar import NotPlanar, PlanarRetract, estimate_size, planar_retract
from explorer.algorithms.planar.faces import apexes
from explorer.algorithms.planar.obstruction import edges_along
from explorer.algorithms.planar.planarity import Kuratowski
from explorer.figure.marks import Faces, Groups, Lines, Mark, Picture, Rings, Tone, all_but, along
from explorer.figure.routes import bent_routes
from explorer.figure.spacing import typical_spacing
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.model.style import BEND, MARKED, SIZE
from explorer.properties import recognise
from explorer.runtime.arrays import Array, Bools, Floats
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.words import counted

VIEWS = {"own": "On your own drawing", "relaxed": "Inside one triangle"}
NEW_VERTEX_SIZE = 0.7
USUAL_RADIUS = 0.55  # of a vertex with its outline and a gap, in spacings of the drawing
LEAST_SHARE_OF_SIZE = 0.4
SAMPLES_OF_A_CURVE = 32
LARGEST_STRAIGHTENED = 300
LARGEST_WALKED_THROUGH = 20_000


def first_view(retract: PlanarRetract) -> str:
    """The best of those that show all of it."""
    return "own" if retract.input_size and retract.graph.n <= LARGEST_WITH_ARCS else "relaxed"


def positions_to_build_on(source: Document, progress: Progress = UNWATCHED) -> Floats | None:
    """Those at which straight edges make the faces that the user sees, bends included."""
    if source.positions is None or not source[BEND].any() or source.graph.n > LARGEST_STRAIGHTENED:
        return source.positions
    straight = straightened(source.graph, source.points, source[BEND].astype(np.float64), progress)
    return source.positions if straight is None else straight


def retract_document(
    retract: PlanarRetract, view: str = "", progress: Progress = UNWATCHED, source: Document | None = None
) -> Document:
    """Without crossings and with the input marked. Of a large one, the view "own" shows only a part.

    Give the `source` if the retract was built on its `positions_to_build_on`.
    """
    if source is not None and (retract.drawing is None or positions_to_build_on(source) is source.positions):
        source = None
    if view in ("", "own") and first_view(retract) == "own":
        return _with_arcs(retract, source, progress)
    document = view_picture(retract, view or "relaxed", progress).document
    assert document is not None
    return document


def view_picture(retract: PlanarRetract, view: str, progress: Progress = UNWATCHED) -> Picture:
    if view not in VIEWS:
        raise ExplorerError(f"there is no view {view!r}; choose {' or '.join(VIEWS)}")
    if view == "own":
        return _own_view(retract, progress)
    added = retract.graph.n - retract.input_size
    text = "The input is a planar absolute retract already, so nothing was added."
    if added:
        text = (
            f"The input, in bold, keeps its distances in this planar absolute retract of "
            f"{retract.graph.n:,} vertices, {added:,} of them new."
        )
    return Picture(
        VIEWS[view], text, document=_document(retract, retract.graph, relaxed_positions(retract, progress))
    )


def _own_view(retract: PlanarRetract, progress: Progress) -> Picture:
    opening = "The input keeps its own positions."
    if retract.drawing is None:
        opening = "The input came without a crossing-free drawing, so it has been given one."
    if first_view(retract) == "own":
        document = _with_arcs(retract, None, progress)
        if retract.drawing and not np.array_equal(
            retract.drawing.positions, document.points[document[MARKED]]
        ):
            opening = "The input has moved as far as the filling needs."
        return Picture(VIEWS["own"], f"{opening} Nothing is hidden.", document=document)
    filled = filled_drawing(retract, progress)
    hidden = retract.graph.n - len(filled.vertices)
    text = f"{opening} Nothing is hidden."
    if hidden:
        text = f"{opening} The outer face's filling is hidden"
        if filled.unfilled:
            faces = counted(filled.unfilled, "inner face", "inner faces")
            text += f", and so is that of {faces}, where no way was found to fit it in with straight edges"
        text += f": {hidden:,} of the {retract.graph.n:,} vertices."
    progress.check()
    visible = _subgraph(retract.graph, retract.graph.mask(filled.vertices))
    return Picture(VIEWS["own"], text, document=_document(retract, visible, filled.positions))


def _document(retract: PlanarRetract, graph: Graph, positions: Floats) -> Document:
    document = Document.of(graph, positions, marked=np.arange(retract.input_size))
    return document.having({SIZE: np.where(document[MARKED], 1, NEW_VERTEX_SIZE).astype(np.float32)})


def _with_arcs(retract: PlanarRetract, source: Document | None, progress: Progress) -> Document:
    """A figure's curves are not quite circles, so they are checked. Straight edges are the last resort."""
    edges = retract.graph.edges
    for drawing in arc_drawings(retract, source, progress):
        lines = bent_routes(edges, drawing.bends).curves(drawing.positions, edges).lines(SAMPLES_OF_A_CURVE)
        if shapely.is_simple(shapely.multilinestrings(lines)):
            document = _document(retract, retract.graph, drawing.positions)
            bends = drawing.bends.round(2).astype(np.float32)
            return document.having({BEND: bends, SIZE: _sizes_between(lines, document)})
    return _document(retract, retract.graph, relaxed_positions(retract, progress))


def _sizes_between(lines: Array, document: Document) -> Array:
    """An arc cannot curve round a vertex, so a vertex that has little room is drawn smaller."""
    edges, points, sizes = document.graph.edges, shapely.points(document.points), document[SIZE].copy()
    radius = USUAL_RADIUS * typical_spacing(document.points)
    vertex, edge = shapely.STRtree(lines).query(points, "dwithin", radius)
    foreign = (edges[edge] != vertex[:, None]).all(axis=1)
    room = shapely.distance(points[vertex[foreign]], lines[edge[foreign]]) / radius
    np.minimum.at(sizes, vertex[foreign], np.floor(10 * room) / 10)
    return sizes.clip(min=LEAST_SHARE_OF_SIZE * document[SIZE])


def _originals(retract: PlanarRetract, document: Document) -> Array:
    """For each vertex of a view, its number in the retract."""
    if document.graph is retract.graph:
        return np.arange(retract.graph.n)

    def by_name() -> Array:
        index = retract.graph.index
        if any(name not in index for name in document.graph.names):
            raise ExplorerError("this drawing has vertices that the planar absolute retract does not have")
        return np.array([index[name] for name in document.graph.names], dtype=np.intp)

    return document.graph.remember(("numbers in", retract), by_name)


def _numbers_in_view(retract: PlanarRetract, document: Document) -> Array:
    """For each vertex of the retract, its number in the view, or -1 if it is hidden."""
    number = np.full(retract.graph.n, -1)
    number[_originals(retract, document)] = np.arange(document.graph.n)
    return number


def stage_pictures(
    retract: PlanarRetract, document: Document, progress: Progress = UNWATCHED
) -> list[Picture]:
    """The graph after each stage, from the input on, with each stage's vertices in its own colour."""
    stage = retract.stage[_originals(retract, document)]
    totals = np.bincount(retract.stage, minlength=len(retract.stage_titles))
    visible = np.bincount(stage, minlength=len(totals))
    legend = [
        f"{title} ({total:,})" if total else ""
        for title, total in zip(retract.stage_titles, totals, strict=True)
    ]
    pictures = []
    for index, (title, text) in enumerate(zip(retract.stage_titles, retract.stage_texts, strict=True)):
        progress.check()
        if index and not totals[index]:
            text += " For this graph that takes no new vertex."
        elif index:
            text += f" That adds {counted(totals[index], 'vertex', 'vertices')}"
            hidden = totals[index] - visible[index]
            text += f", of which this view hides {hidden:,}." if hidden else "."
        kept = stage <= index
        marks = (Groups("", stage[kept] - 1, legend[1 : index + 1]),) if index else ()
        pictures.append(Picture(title, text, marks, document=_part(document, kept)))
    return pictures


def _subgraph(graph: Graph, kept: Bools) -> Graph:
    if kept.all():
        return graph
    names = list(compress(graph.names, kept.tolist()))
    return subgraph(graph, np.flatnonzero(kept).astype(np.int32)).renamed(names)


def _part(document: Document, kept: Bools) -> Document:
    return document if kept.all() else document.onto(_subgraph(document.graph, kept), np.flatnonzero(kept))


def face_picture(retract: PlanarRetract, document: Document, point: ArrayLike) -> Picture | None:
    """The face at a point and a K4 that holds it. Outside a whole drawing lies its outer face."""
    number = _numbers_in_view(retract, document)
    points = np.full((retract.graph.n, 2), np.nan)
    points[number >= 0] = document.points[number[number >= 0]] - np.asarray(point, dtype=np.float64)
    faces = retract.faces
    if BEND not in document.columns:
        # One bit for each side of the point on which a vertex lies; a face around the point has all four.
        sides = np.packbits(np.hstack((points <= 0, points >= 0)), axis=1)[:, 0]
        faces = faces[(sides[faces[:, 0]] | sides[faces[:, 1]] | sides[faces[:, 2]]) == 0b1111_0000]
    faces = faces[(number[faces] >= 0).all(axis=1)]
    bends = inward_bends(document.graph, number[faces], document[BEND])
    under = faces[winding_numbers(points[faces], bends) != 0]
    if len(under):
        # In a whole drawing the outer face is under every point too.
        smallest = np.argmin(np.abs(_areas(document, number[under])))
        return _face_and_k4(retract, number, under[smallest], False)
    if document.graph.n < retract.graph.n:
        return None
    outer = np.argmax(np.abs(_areas(document, retract.faces)))
    return _face_and_k4(retract, number, retract.faces[outer], True)


def _areas(document: Document, faces: Array) -> Floats:
    return face_areas(document.points[faces], inward_bends(document.graph, faces, document[BEND]))


def _face_and_k4(retract: PlanarRetract, number: Array, triangle: Array, is_outer: bool) -> Picture:
    apex = int(apexes(retract.graph, triangle)[0])
    names = ", ".join(retract.graph.name(vertex) for vertex in np.sort(triangle))
    text = (
        f"The three corners of the {'outer ' if is_outer else ''}face {names} are all adjacent to "
        f"{retract.graph.name(apex)}{'' if number[apex] >= 0 else ', which this view hides'}."
    )
    clique = [int(vertex) for vertex in number[[*triangle, apex]] if vertex >= 0]
    marks: list[Mark] = [] if is_outer else [Faces("The face", [number[triangle]], Tone.ORANGE)]
    marks.append(Lines("Its K4", list(combinations(clique, 2)), Tone.RED))
    if number[apex] >= 0:
        marks.append(Rings("The fourth vertex", [int(number[apex])], Tone.RED))
    return Picture("A face and its K4", text, tuple(marks))


def paths_picture(retract: PlanarRetract, document: Document, u: int, v: int) -> Picture:
    """Shortest paths between two input vertices, in the input and in the whole result."""
    start, end = _originals(retract, document)[[u, v]].tolist()
    if max(start, end) >= retract.input_size:
        raise ExplorerError("pick two vertices of the input, which is drawn in bold")
    number = _numbers_in_view(retract, document)
    own = shortest_path(retract.input, start, end)
    whole = _path_through_new_vertices(retract, start, end)
    pair = f"{retract.graph.name(start)} and {retract.graph.name(end)}"
    marks: list[Mark] = [Rings("", [u, v], Tone.RED)]
    if len(own):
        text = f"{pair} are at distance {len(own) - 1} in the input and {len(whole) - 1} in the result."
        marks.append(Lines("A shortest path in the input", along(number[own]), Tone.RED))
        if whole.max() < retract.input_size:
            whole = own
            if len(own) > 2:
                text += " Every path through a new vertex is longer."
    else:
        text = f"{pair} lie in different components of the input, and at distance {len(whole) - 1} here."
    steps = [(one, other) for one, other in along(number[whole]) if min(one, other) >= 0]
    if len(steps) < len(whole) - 1:
        text += " Part of the second path runs where this view hides it."
    marks.append(Lines("A shortest path in the result", steps, Tone.BLUE))
    return Picture("Shortest paths", text, tuple(marks))


def _path_through_new_vertices(retract: PlanarRetract, start: int, end: int) -> Array:
    """A shortest path of the result; where there is a choice, one that leaves the input."""
    graph = retract.graph
    from_start, from_end = distances_from(graph, start), distances_from(graph, end)
    between = np.flatnonzero(from_start + from_end == from_end[start])
    new = between[between >= retract.input_size]
    middle = int(new[np.argmin(np.abs(from_start - from_end)[new])]) if len(new) else start
    return np.concatenate(
        (path_to_source(graph, from_start, middle)[:0:-1], path_to_source(graph, from_end, middle))
    )


def kuratowski_picture(graph: Graph, kuratowski: Kuratowski) -> Picture:
    branches = kuratowski.branch_vertices
    names = [graph.name(vertex) for vertex in branches]
    if kuratowski.kind == "K5":
        name, joined = "K5", f"every two of {', '.join(names)}"
        rings = [Rings("Its five branch vertices", branches, Tone.BLUE)]
    else:
        name, joined = "K3,3", f"each of {', '.join(names[:3])} to each of {', '.join(names[3:])}"
        rings = [
            Rings("One side", branches[:3], Tone.BLUE),
            Rings("The other side", branches[3:], Tone.GREEN),
        ]
    pairs = edges_along(*kuratowski.paths)
    text = (
        f"Paths that share no inner vertex join {joined}. They form a subdivision of {name}, which cannot be "
        "drawn without crossings."
    )
    rest = all_but(graph, pairs.ravel())
    return Picture("Not planar", text, (rest, Lines(f"A subdivision of {name}", pairs, Tone.RED), *rings))


def walk_through(document: Document, progress: Progress = UNWATCHED) -> list[Picture]:
    """The stages of the paper's construction on this graph, or of the compact one where that is too large."""
    graph, positions = document.graph, positions_to_build_on(document, progress)
    try:
        size = estimate_size(graph, "paper", positions, progress).vertices
    except NotPlanar as error:
        picture = kuratowski_picture(graph, error.kuratowski)
        return [replace(picture, text=f"The construction needs a planar graph. {picture.text}")]
    construction = "paper" if size <= LARGEST_WALKED_THROUGH else "compact"
    retract = planar_retract(graph, construction, positions, progress)
    whole = document.carried_into(retract_document(retract, progress=progress, source=document))
    goal = (
        "The aim is a planar absolute retract around this graph: a triangulation in which each face lies in "
        "a K4, and in which no two of these vertices are closer than they are here."
    )
    if recognise(graph, "planar_retract", progress).member:
        goal += " This graph is one already, but the paper's construction goes through its stages regardless."
    if construction == "compact":
        goal += (
            f" The paper's construction would take {size:,} vertices, so these steps show the compact one."
        )
    first, *stages = stage_pictures(retract, whole, progress)
    redrawn = replace(
        first, title="Make room", text="The same graph without crossings, and with room for what is to come."
    )
    areas = _areas(whole, retract.faces)
    touches_input = retract.faces.min(axis=1) < graph.n
    roomiest = retract.faces[np.argmax(np.where(touches_input, areas, areas * 1e-9))]
    example = _face_and_k4(retract, np.arange(retract.graph.n), roomiest, False)
    checked = " ".join(f"{text}." for text, holds in retract.checklist if holds)
    result = f"{retract.graph.n:,} vertices in all, with one face and its K4 picked out. Checked: {checked}"
    return [
        Picture("The aim", goal),
        *(
            []
            if positions is not None and np.array_equal(document.points, whole.points[: graph.n])
            else [redrawn]
        ),
        *stages,
        Picture("The result", result, example.marks, document=whole),
    ]

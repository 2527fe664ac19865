"""The highlights that can be switched on by name, in the window and by `export --show`."""

import difflib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from explorer.algorithms.classes import CLASSES, recognise
from explorer.algorithms.colouring.chromatic_number import Colouring
from explorer.algorithms.distances import ComponentDistances
from explorer.explain import certificates, half_squares
from explorer.figure.marks import Groups, Heat, Lines, Mark, Picture, Region, Rings, Tone, along
from explorer.model.graph import Graph
from explorer.properties.analysis import DEFAULT_TIME_LIMIT, Analysis, analyse
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.words import counted

CLASS_PREFIX = "class:"
CLIQUE_TONES = (Tone.GREEN, Tone.PURPLE, Tone.SKY, Tone.ORANGE)
LARGEST_CLIQUE_WITH_LINES = 60


@dataclass(frozen=True)
class Highlight:
    title: str
    description: str
    needs: str | None  # the part of the analysis that it draws


HIGHLIGHTS = {
    "periphery": Highlight("Periphery", "The vertices of the largest eccentricity.", "distances"),
    "centre": Highlight("Centre", "The vertices of the smallest eccentricity.", "distances"),
    "cliques": Highlight(
        "Central cliques", "The maximal cliques of the subgraph on the centre.", "distances"
    ),
    "path": Highlight("Diametral path", "A shortest path between two vertices farthest apart.", "distances"),
    "heat": Highlight(
        "Heat map", "Each vertex's eccentricity: its largest distance to another.", "distances"
    ),
    "colouring": Highlight("Colouring", "A proper colouring with as few colours as were found.", "colouring"),
    "clique": Highlight("Clique", "The largest clique found: each vertex needs its own colour.", "colouring"),
    "half_centres": Highlight("Centres of the half squares", "For a bipartite graph.", None),
    "half_cliques": Highlight("Central cliques of the half squares", "For a bipartite graph.", None),
    "slice_clique": Highlight("Slice cliques of the half squares", "For a chordal bipartite graph.", None),
    "colour_periphery": Highlight("Each colour's periphery", "For a k-chromatic absolute retract.", None),
}
_OWN_PICTURES: dict[str, Callable[..., Picture]] = {
    "half_centres": half_squares.half_centres,
    "half_cliques": half_squares.half_cliques,
    "slice_clique": half_squares.slice_clique,
    "colour_periphery": half_squares.colour_periphery,
}


@dataclass(frozen=True)
class Focus:
    """Which component the distance highlights are about, and which central clique (None: the first few)."""

    component: int = 0
    clique: int | None = None


LARGEST = Focus()


def highlight_named(spelling: str) -> str:
    name = spelling.strip().lower().replace("color", "colour").replace("center", "centre").replace("-", "_")
    if name in HIGHLIGHTS:
        return name
    if name.removeprefix(CLASS_PREFIX) in CLASSES:
        return CLASS_PREFIX + name.removeprefix(CLASS_PREFIX)
    close = difflib.get_close_matches(name, [*HIGHLIGHTS, *CLASSES], 1)
    hint = f"did you mean {close[0]}?" if close else f"choose from {', '.join(HIGHLIGHTS)}, or a class"
    raise ExplorerError(f"There is no highlight called {spelling!r}: {hint}")


def shown_class(names: Iterable[str]) -> str | None:
    named = (name.removeprefix(CLASS_PREFIX) for name in names if name.startswith(CLASS_PREFIX))
    return next((name for name in named if name in CLASSES), None)


def highlight_picture(
    analysis: Analysis, names: Iterable[str], focus: Focus = LARGEST, progress: Progress = UNWATCHED
) -> Picture:
    """All these highlights in one picture, but for those whose results the analysis does not have yet."""
    chosen = list(names)
    pictures = [_picture(analysis, name, focus, progress) for name in HIGHLIGHTS if name in chosen]
    for name, verdict in analysis.classes.items():
        if CLASS_PREFIX + name in chosen:
            pictures.append(certificates.picture(analysis.graph, verdict, progress=progress))
    explained = [picture for picture in pictures if picture.title or picture.text]
    return Picture(
        "; ".join(picture.title for picture in explained),
        " ".join(picture.text for picture in explained),
        tuple(mark for picture in pictures for mark in picture.marks),
        next((picture.positions for picture in pictures if picture.positions is not None), None),
    )


def analysed_picture(
    graph: Graph,
    names: Sequence[str],
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress = UNWATCHED,
) -> Picture:
    """The same from scratch, computing only what these highlights need."""
    analysis = analyse(graph, needed_parts(names), time_limit, progress)
    for name in CLASSES:
        if CLASS_PREFIX + name in names:
            analysis = analysis.including(recognise(graph, name, progress=progress.limited(time_limit)))
    return highlight_picture(analysis, names, progress=progress)


def needed_parts(names: Iterable[str]) -> list[str]:
    return sorted({HIGHLIGHTS[name].needs or "" for name in names if name in HIGHLIGHTS} - {""})


def _picture(analysis: Analysis, name: str, focus: Focus, progress: Progress) -> Picture:
    needs, distances = HIGHLIGHTS[name].needs, analysis.distances
    marks: list[Mark] = []
    if needs is None:
        return _OWN_PICTURES[name](analysis.graph, progress=progress)
    if needs == "colouring" and analysis.colouring is not None:
        marks = _colouring_marks(name, analysis.colouring)
    elif needs == "distances" and distances is not None and len(distances.components):
        component = distances.components[focus.component]
        where = (
            ""
            if distances.connected
            else " of the " + ("chosen" if focus.component else "largest") + " component"
        )
        if name == "heat":
            inside = analysis.graph.mask(component.vertices)
            marks = [Heat(f"Eccentricity{where}", np.where(inside, distances.eccentricity, -1))]
        else:
            marks = _distance_marks(name, component, where, focus.clique)
    return Picture("", "", tuple(marks))


def _distance_marks(name: str, component: ComponentDistances, where: str, clique: int | None) -> list[Mark]:
    if name == "periphery":
        return [Rings(f"Periphery{where} (eccentricity {component.diameter})", component.periphery, Tone.RED)]
    if name == "centre":
        return [Rings(f"Centre{where} (eccentricity {component.radius})", component.centre, Tone.BLUE)]
    if name == "path":
        return [Lines(f"Diametral path{where}", along(component.diametral_path), Tone.ORANGE)]
    found = component.central_cliques
    total = f"{'at least ' * found.capped}{len(found.cliques):,}"
    if clique is not None:
        return [Region(f"Central clique {clique + 1} of {total}", found.cliques[clique], Tone.GREEN)]
    if len(found.cliques) == 1:
        return [Region(f"Central clique{where}", found.cliques[0], Tone.GREEN)]
    return [
        Region(f"Central clique {rank + 1} of {total}", members, tone)
        for rank, (members, tone) in enumerate(zip(found.cliques, CLIQUE_TONES, strict=False))
    ]


def _colouring_marks(name: str, colouring: Colouring) -> list[Mark]:
    if name == "colouring":
        return [Groups(f"{counted(colouring.colours, 'colour')} ({colouring.statement})", colouring.colour)]
    clique = colouring.clique.tolist()
    pairs = list(combinations(clique, 2)) if len(clique) <= LARGEST_CLIQUE_WITH_LINES else []
    label = f"Clique of {counted(len(clique), 'vertex', 'vertices')}"
    return [Rings(label, clique, Tone.PURPLE), Lines("", pairs, Tone.PURPLE)]

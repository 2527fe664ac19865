"""What can be switched on by name, in the window and by `export --show`: an overlay, or any property."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from explorer.algorithms.colouring.chromatic_number import Colouring
from explorer.algorithms.distances import ComponentDistances, Distances
from explorer.explain import half_squares
from explorer.explain.descent import descent
from explorer.explain.witnesses import witness_picture
from explorer.figure.marks import Groups, Heat, Lines, Mark, Picture, Region, Rings, Tone, along
from explorer.model.document import LARGEST, Focus
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES, Property, named
from explorer.properties.analysis import Analysis
from explorer.properties.scheduler import DEFAULT_TIME_LIMIT, analyse
from explorer.runtime.arrays import Ints
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.words import counted

CLASS_PREFIX = "class:"
# The name of a result: a diametral path that is known before the other distances are.
EARLY_PATH = "early_path"
# The other tones belong to the periphery, the centre and the path, so further cliques have colours.
CLIQUE_LOOKS = (
    (Tone.GREEN, None),
    (Tone.PURPLE, None),
    *((Tone.GREEN, colour) for colour in (0xB0A410, 0x8F6BE8, 0xA26A45)),
    (Tone.SKY, None),
)
LARGEST_CLIQUE_WITH_LINES = 60
# Beside these highlights alone, the centre can be filled, which leaves the rims to its cliques.
LEAVE_FILLS_FREE = {"periphery", "centre", "cliques", "path", "clique"}


def possible(focus: Focus, distances: Distances | None) -> Focus:
    """A file may pick what its graph does not have."""
    if distances is None or focus.component >= len(distances.components):
        return LARGEST
    cliques = len(distances.components[focus.component].central_cliques.cliques)
    return focus if (focus.clique or 0) < cliques else Focus(focus.component)


@dataclass(frozen=True)
class Overlay:
    """A picture that is not the witness of one property, and can be laid over others."""

    title: str
    description: str
    needs: str | None  # the result that it draws
    draw: Callable[[Analysis, Focus, Progress], Picture]


def _of_distances(
    title: str, description: str, marks: Callable[[Analysis, ComponentDistances, str, Focus], list[Mark]]
) -> Overlay:
    def draw(analysis: Analysis, focus: Focus, _: Progress) -> Picture:
        if analysis.distances is None or not analysis.graph.n:
            return Picture("", "")
        which = "chosen" if focus.component else "largest"
        where = "" if analysis.distances.connected else f" of the {which} component"
        component = analysis.distances.components[focus.component]
        return Picture("", "", tuple(marks(analysis, component, where, focus)))

    return Overlay(title, description, "distances", draw)


def _periphery(_: Analysis, component: ComponentDistances, where: str, focus: Focus) -> list[Mark]:
    return [Rings(f"Periphery{where} (eccentricity {component.diameter})", component.periphery, Tone.RED)]


def _centre(_: Analysis, component: ComponentDistances, where: str, focus: Focus) -> list[Mark]:
    return [Rings(f"Centre{where} (eccentricity {component.radius})", component.centre, Tone.BLUE)]


def _path(_: Analysis, component: ComponentDistances, where: str, focus: Focus) -> list[Mark]:
    return [_path_mark(component.diametral_path, where)]


def _path_mark(path: Ints, where: str = "") -> Mark:
    return Lines(f"Diametral path{where}", along(path), Tone.ORANGE)


def _heat(analysis: Analysis, component: ComponentDistances, where: str, focus: Focus) -> list[Mark]:
    inside = analysis.graph.mask(component.vertices)
    return [Heat(f"Eccentricity{where}", np.where(inside, analysis.results["distances"].eccentricity, -1))]


def _central_cliques(_: Analysis, component: ComponentDistances, where: str, focus: Focus) -> list[Mark]:
    found = component.central_cliques
    total = half_squares.number_of(found)
    if focus.clique is not None:
        return [
            Region(f"Central clique {focus.clique + 1} of {total}", found.cliques[focus.clique], Tone.GREEN)
        ]
    if len(found.cliques) == 1:
        return [Region(f"Central clique{where}", found.cliques[0], Tone.GREEN)]
    return [
        Region(f"Central clique {rank + 1} of {total}", members, tone, colour=colour)
        for rank, (members, (tone, colour)) in enumerate(zip(found.cliques, CLIQUE_LOOKS, strict=False))
    ]


def _of_colouring(title: str, description: str, marks: Callable[[Colouring], tuple[Mark, ...]]) -> Overlay:
    return Overlay(
        title,
        description,
        "colouring",
        lambda analysis, *_: Picture("", "", marks(analysis.results["colouring"])),
    )


def _colours(colouring: Colouring) -> tuple[Mark, ...]:
    return (Groups(f"{counted(colouring.colours, 'colour')} ({colouring.statement})", colouring.colour),)


def _clique(colouring: Colouring) -> tuple[Mark, ...]:
    clique = colouring.clique.tolist()
    pairs = list(combinations(clique, 2)) if len(clique) <= LARGEST_CLIQUE_WITH_LINES else []
    label = f"Clique of {counted(len(clique), 'vertex', 'vertices')}"
    return Rings(label, clique, Tone.PURPLE), Lines("", pairs, Tone.PURPLE)


def _of_graph(title: str, description: str, draw: Callable[..., Picture]) -> Overlay:
    return Overlay(
        title, description, None, lambda analysis, _, progress: draw(analysis.graph, progress=progress)
    )


OVERLAYS = {
    "periphery": _of_distances("Periphery", "The vertices of the largest eccentricity.", _periphery),
    "centre": _of_distances("Centre", "The vertices of the smallest eccentricity.", _centre),
    "cliques": _of_distances(
        "Central cliques", "The maximal cliques of the subgraph on the centre.", _central_cliques
    ),
    "path": _of_distances("Diametral path", "A shortest path between two vertices farthest apart.", _path),
    "heat": _of_distances("Heat map", "Each vertex's eccentricity: its largest distance to another.", _heat),
    "colouring": _of_colouring(
        "Colouring", "A proper colouring with as few colours as were found.", _colours
    ),
    "clique": _of_colouring("Clique", "The largest clique found: each vertex needs its own colour.", _clique),
    "descent": _of_graph("Ways down to the centre", "Whether the eccentricity is unimodal.", descent),
    "half_centres": _of_graph(
        "Centres of the half squares", "For a bipartite graph.", half_squares.half_centres
    ),
    "half_cliques": _of_graph(
        "Central cliques of the half squares", "For a bipartite graph.", half_squares.half_cliques
    ),
    "slice_clique": _of_graph(
        "Slice cliques of the half squares", "For a chordal bipartite graph.", half_squares.slice_clique
    ),
    "colour_periphery": _of_graph(
        "Each colour's periphery", "For a k-chromatic absolute retract.", half_squares.colour_periphery
    ),
}


def highlight_of(row: Property) -> str:
    """Its name among a document's highlights."""
    return CLASS_PREFIX + row.name if row.is_class else row.name


def highlight_named(spelling: str) -> str:
    name = spelling.strip().lower().replace("color", "colour").replace("center", "centre").replace("-", "_")
    if name in OVERLAYS:
        return name
    return highlight_of(named(re.sub(f"(?i)^{CLASS_PREFIX}", "", spelling.strip()), OVERLAYS, "highlight"))


def shown_properties(highlights: Iterable[str]) -> list[str]:
    names = (highlight.removeprefix(CLASS_PREFIX) for highlight in highlights)
    return [name for name in names if name in PROPERTIES]


def needed(highlights: Sequence[str]) -> list[str]:
    """The names of the results that these highlights draw."""
    of_overlays = {needs for name in highlights if name in OVERLAYS and (needs := OVERLAYS[name].needs)}
    return sorted(of_overlays) + shown_properties(highlights)


def highlight_picture(
    analysis: Analysis, names: Sequence[str], focus: Focus = LARGEST, progress: Progress = UNWATCHED
) -> Picture:
    """All these highlights in one picture, but for those whose results the analysis does not have yet."""
    focus = possible(focus, analysis.distances)
    drawn = {
        name: overlay.draw(analysis, focus, progress)
        for name, overlay in OVERLAYS.items()
        if name in names and (overlay.needs is None or overlay.needs in analysis.results)
    }
    if {"centre", "cliques"} <= drawn.keys() and set(names) <= LEAVE_FILLS_FREE:
        rings = (replace(mark, solid=True) for mark in drawn["centre"].marks if isinstance(mark, Rings))
        drawn["centre"] = Picture("", "", tuple(rings))
    pictures = list(drawn.values())
    if "path" in names and analysis.distances is None and EARLY_PATH in analysis.results:
        pictures.append(Picture("", "", (_path_mark(analysis.results[EARLY_PATH]),)))
    shown = shown_properties(names)
    pictures += [
        witness_picture(
            analysis.graph, row.statement(answer), answer.witnesses or [row.reason(answer)], progress
        )
        for row, answer in analysis.answers()
        if row.name in shown
    ]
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
    focus: Focus = LARGEST,
) -> Picture:
    """The same from scratch, computing only what these highlights need."""
    return highlight_picture(analyse(graph, needed(names), time_limit, progress), names, focus, progress)

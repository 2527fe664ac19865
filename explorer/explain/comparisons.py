"""Whether two graphs are isomorphic, a copy of one in another, and graphs that tell two classes apart."""

from dataclasses import replace

import numpy as np

from explorer.algorithms.basic.symmetry import isomorphism
from explorer.algorithms.classes.free_of import InducedCopy
from explorer.algorithms.small.generation import POPULATIONS
from explorer.explain.shapes import edges_within
from explorer.figure.marks import Badges, Lines, Mark, Picture, Rings, Tone, all_but
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES, Property
from explorer.properties.row import number_text
from explorer.query import Query, parse
from explorer.query.search import smallest_matches
from explorer.runtime.arrays import Integers
from explorer.runtime.progress import OutOfTime, Progress
from explorer.runtime.words import counted

TELLING_NUMBERS = ("components", "triangles", "girth", "diameter", "radius", "clique_number")
SECONDS_PER_NUMBER = 0.5


def isomorphism_picture(
    graph: Graph, other: Graph, title: str, progress: Progress
) -> tuple[Picture, Integers | None]:
    """With each vertex's image in the other graph, which has this title, if there is such a map."""
    difference = _counted_difference(graph, other)
    image = None if difference else isomorphism(graph, other, progress)
    if image is None:
        picture = difference or Picture("", _measured_difference(graph, other, progress))
        return replace(picture, title=f"This graph is not isomorphic to {title}"), None
    names = [f"→ {other.name(vertex)}" for vertex in image.tolist()]
    text = "Beside each vertex stands its image there. Two vertices are joined exactly if their images are."
    badges = Badges(f"Its image in {title}", np.arange(graph.n), names)
    return Picture(f"This graph is isomorphic to {title}", text, (badges,)), image


def _counted_difference(graph: Graph, other: Graph) -> Picture | None:
    if graph.n != other.n:
        return Picture("", f"It has {counted(graph.n, 'vertex', 'vertices')}, and that graph {other.n:,}.")
    if graph.m != other.m:
        return Picture("", f"It has {counted(graph.m, 'edge')}, and that graph {other.m:,}.")
    here, there = (np.bincount(each.degrees, minlength=graph.n) for each in (graph, other))
    for degree in np.flatnonzero(here > there)[::-1].tolist():
        some = counted(int(here[degree]), "vertex", "vertices")
        rings = Rings(f"Degree {degree:,}", np.flatnonzero(graph.degrees == degree), Tone.RED)
        return Picture("", f"It has {some} of degree {degree:,}, and that graph {there[degree]:,}.", (rings,))
    return None


def _measured_difference(graph: Graph, other: Graph, progress: Progress) -> str:
    for row in map(PROPERTIES.__getitem__, TELLING_NUMBERS):
        try:
            here, there = (row.value(each, progress.limited(SECONDS_PER_NUMBER)) for each in (graph, other))
        except OutOfTime:
            continue
        if here != there:
            return (
                f"The degrees agree. {row.title}: {number_text(here)} here, and {number_text(there)} there."
            )
    return "The degrees agree, but an exhaustive search found no isomorphism."


def free_of_picture(graph: Graph, row: Property, progress: Progress) -> Picture:
    """For a row that `free_of` has made: the copy, if there is one."""
    answer = row.answer(graph, progress)
    marks: tuple[Mark, ...] = ()
    if isinstance(copy := answer.witness, InducedCopy):
        label, edges = f"Induced copy of {copy.of}", edges_within(graph, copy.vertices)
        rings = Rings("" if len(edges) else label, copy.vertices, Tone.RED)
        marks = all_but(graph, copy.vertices), Lines(label if len(edges) else "", edges, Tone.RED), rings
    return Picture(row.statement(answer), row.reason(answer).text, marks)


def copy_picture(graph: Graph, query: Query, progress: Progress) -> Picture | None:
    """A copy of the first graph in a `free_of` of the expression that has one."""
    made = (row for name, row in query.rows.items() if name not in PROPERTIES)
    pictures = (free_of_picture(graph, row, progress) for row in made)
    return next((picture for picture in pictures if picture.marks), None)


def separating_graph(inner: str, outer: str, progress: Progress) -> Graph:
    """A connected graph in the outer class only, with the fewest vertices and then the fewest edges."""
    orders = range(1, POPULATIONS["connected"].most_vertices + 1)
    *_, last = smallest_matches(orders, parse(f"{outer} and not {inner}"), progress=progress)
    return last.matches.graph(0)

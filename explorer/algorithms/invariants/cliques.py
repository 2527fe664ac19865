"""The clique number and the chromatic number."""

import math
from collections.abc import Iterator

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.cliques import larger_clique
from explorer.algorithms.basic.degeneracy import peeling
from explorer.algorithms.basic.witnesses import Partition, VertexSet, parts_of
from explorer.algorithms.classes.wording import listed
from explorer.algorithms.colouring.chromatic_number import colourings
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

FIRST_EFFORT = 100_000


class Clique(VertexSet):
    kind = "clique"


class ColourClasses(Partition):
    kind = "colour_classes"


def _clique(graph: Graph, vertices: Integers) -> Clique:
    text = f"The vertices {listed(graph, vertices)} form a clique."
    return Clique(text if len(vertices) > 1 else "There are no edges.", vertices)


def clique_number(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The size of a largest clique. Exponential in the degeneracy; see `larger_clique`."""
    clique = graph.edges[0] if graph.m else np.arange(min(graph.n, 1), dtype=np.int32)
    upper = int(peeling(graph).core.max(initial=-1)) + 1
    for effort in (FIRST_EFFORT, 10 * FIRST_EFFORT, math.inf):
        if len(clique) < upper:
            yield Answer(len(clique), upper, _clique(graph, clique))
            larger, complete = larger_clique(graph, len(clique), upper, effort, progress)
            clique = clique if larger is None else larger
            upper = len(clique) if complete else upper
    yield Answer.exactly(upper, _clique(graph, clique).followed_by("An exhaustive search found none larger."))


def chromatic_number(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The least number of colours in a proper colouring. Exponential; see `colourings`."""
    for found in colourings(graph, progress):
        text = f"This colouring with {counted(found.colours, 'colour')} is proper. {found.reason}"
        parts = ColourClasses(text, parts_of(found.colour))
        yield Answer(found.lower_bound, found.colours, parts, _clique(graph, found.clique))

"""The clique-vertex incidence graph, drawn over the graph that it comes from."""

import numpy as np

from explorer.algorithms.layout.hull import near_wanted
from explorer.figure.marks import Groups, Picture
from explorer.model.document import Document
from explorer.model.graph import Graph, fresh_names
from explorer.model.style import SHAPE, SHAPES
from explorer.properties import recognise
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.words import counted


def incidence_document(source: Document, incidence: Graph, progress: Progress = UNWATCHED) -> Document:
    """The vertices stay where they are, and each clique is a square among its members."""
    n = source.graph.n
    named = incidence.renamed([*source.graph.names, *fresh_names(source.graph, incidence.n - n, "Q")])
    starts = incidence.indptr[n:-1]
    sums = np.add.reduceat(source.points[incidence.indices[starts[0] :]], starts - starts[0])
    positions = near_wanted(source.graph, source.points, sums / incidence.degrees[n:, None], progress)
    document = source.carried_into(Document.of(named, positions))
    shape = document[SHAPE].copy()
    shape[n:] = SHAPES.index("square")
    return document.having({SHAPE: shape})


def parts(incidence: Graph, n: int) -> Groups:
    return Groups("", (np.arange(incidence.n) >= n).astype(np.int32), ["Vertex", "Maximal clique"])


def incidence_picture(graph: Graph, incidence: Graph, progress: Progress = UNWATCHED) -> Picture:
    verdict = "is" if recognise(graph, "strongly_chordal", progress).member else "is not"
    text = (
        f"Each of the {counted(incidence.n - graph.n, 'maximal clique')} is joined to its members, so two "
        "vertices have a common neighbour here exactly if they were adjacent. By Lemma 18 of the paper this "
        f"graph {verdict} chordal bipartite, as the one that it comes from {verdict} strongly chordal."
    )
    return Picture("The clique-vertex incidence graph", text, (parts(incidence, graph.n),))

"""The walk-through of the centre and all eccentricities of a strongly chordal graph."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.distances import strongly_chordal
from explorer.algorithms.distances.join_tree import JoinTree
from explorer.explain.incidence import incidence_document, parts
from explorer.explain.walkthroughs.captions import first_of, named
from explorer.explain.walkthroughs.chordal_bipartite import CentreSearch
from explorer.explain.walkthroughs.ending import diameter_ending, recorded_run
from explorer.figure.marks import Lines, Picture, Rings, Tone
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress

GOAL = (
    "We want each vertex's eccentricity, its distance to the vertex farthest from it, in a few passes. The "
    "algorithm is made for strongly chordal graphs: every cycle longer than 3 has a chord, and every even "
    "one longer than 4 has a chord that cuts it into two even cycles."
)


def steps(document: Document, seed: int, progress: Progress) -> Iterator[Picture]:
    graph = document.graph
    outcome, events = recorded_run(strongly_chordal.diameter, graph, seed, progress)
    yield Picture("The task", GOAL)
    incidence, tree = first_of(events, Graph), first_of(events, JoinTree)
    if incidence is not None and tree is not None:
        example, children = int(incidence.degrees[: graph.n].argmax()), tree.hubs[1:]
        text = (
            "Each square stands for a maximal clique, and is joined to its members. A clique tree links the "
            "squares so that those that hold any one vertex are connected among themselves, as are those "
            f"that hold {named(graph, example)}. With it, neighbours are counted without counting any twice."
        )
        marks = (
            parts(incidence, graph.n),
            Lines("Link of the tree", np.column_stack((children, tree.parent[children])), Tone.PURPLE, True),
            Rings(f"Cliques that hold {named(graph, example)}", incidence.neighbours(example), Tone.BLUE),
        )
        yield Picture(
            "A clique tree", text, marks, document=incidence_document(document, incidence, progress)
        )
        search = CentreSearch(graph, np.arange(graph.n), "the graph")
        for event in events:
            yield from search.steps(event)
    yield from diameter_ending(graph, outcome, "strongly_chordal", progress)

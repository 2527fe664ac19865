"""The walk-through of a maximum neighbourhood ordering."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.classes.neighbourhood_ordering import Removal, ordering
from explorer.explain.walkthroughs.captions import named, numbers, stops
from explorer.figure.marks import Faded, Lines, Mark, Picture, Rings, Tone, spokes
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array
from explorer.runtime.progress import Progress
from explorer.runtime.words import sentence

REMOVED_ONE_BY_ONE = 16
GOAL = (
    "A maximum neighbour of v is a neighbour that is adjacent to everything that any neighbour of v is "
    "adjacent to, and a cover of v is another vertex that is adjacent to all neighbours of v. We remove "
    "vertices that have both, until one edge is left. By Lemma 7 of the paper, this works in every connected "
    "induced subgraph exactly if the graph is chordal bipartite."
)


def steps(graph: Graph, seed: int, progress: Progress) -> Iterator[Picture]:
    removals, stuck = ordering(graph, progress)
    order = np.array([removal.vertex for removal in removals], dtype=np.intp)
    yield Picture("The task", GOAL)
    for count in stops(len(removals), REMOVED_ONE_BY_ONE):
        removal = removals[count - 1]
        assert removal.maximum_neighbour is not None
        assert removal.cover is not None
        text = (
            f"Of what is left, every vertex two steps from {named(graph, removal.vertex)} is adjacent to its "
            f"neighbour, {named(graph, removal.maximum_neighbour)}. {sentence(named(graph, removal.cover))} "
            "is adjacent to all its neighbours, so no distance changes when it goes."
        )
        title = f"Number {count:,} in the order: {named(graph, removal.vertex)}"
        yield Picture(title, text, _marks(graph, removal, order[: count - 1], "Goes next"))
    if stuck:
        example = max(stuck, key=lambda removal: removal.count(None) == 1)
        lacks = ["maximum neighbour"] if example.maximum_neighbour is None else []
        lacks += ["cover"] if example.cover is None else []
        text = (
            f"None of the {len(stuck):,} vertices that are left can go: {named(graph, example.vertex)}, for "
            f"one, has no {' and no '.join(lacks)}. Other choices would get stuck too, so the graph is not "
            "chordal bipartite."
        )
        marks = _marks(graph, example, order, "Cannot go")
        yield Picture("There is no maximum neighbourhood ordering", text, marks)
        return
    whole = np.append(order, np.flatnonzero(~graph.mask(order)))
    text = (
        "Each vertex but the last two has a maximum neighbour and a cover among the later ones. By Lemma 8, "
        "the half-balls then have the Helly property, and the graph of their intersections is chordal."
    )
    marks = numbers(graph, "Place in the order", whole, np.arange(1, graph.n + 1))
    yield Picture("A maximum neighbourhood ordering", text, marks)


def _marks(graph: Graph, removal: Removal, gone: Array, label: str) -> tuple[Mark, ...]:
    is_left = ~graph.mask(gone)
    marks: list[Mark] = [
        Faded("Removed", gone),
        Rings(label, [removal.vertex], Tone.RED),
    ]
    if (best := removal.maximum_neighbour) is not None:
        around = graph.neighbours(best)
        marks += [
            Rings("Its maximum neighbour", [best], Tone.BLUE),
            Lines("", spokes(best, around[is_left[around]]), Tone.BLUE),
        ]
    if removal.cover is not None:
        marks.append(Rings("Its cover", [removal.cover], Tone.GREEN))
    return tuple(marks)

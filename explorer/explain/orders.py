"""Orders and foldings, one vertex at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import overload

import numpy as np

from explorer.algorithms.basic.witnesses import Map, Order, Witness
from explorer.algorithms.classes import certificates as kinds
from explorer.algorithms.classes.wording import listed
from explorer.explain.shapes import ring
from explorer.figure.marks import Arrows, Faded, Lines, Mark, Picture, Region, Rings, Tone, spokes
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers
from explorer.runtime.words import counted

# For each kind of order of deletion, what holds of two or more remaining neighbours.
DELETIONS = {
    "elimination_order": " They form a clique.",
    "simple_order": " Their closed neighbourhoods are nested.",
    "nested_order": " Their neighbourhoods are nested.",
    "peeling_order": "",
}
FOLDINGS = {"folding", "bipartite_folding", "coloured_folding", "dismantling", "stuck_dismantling"}
PRUNINGS = {"pruning", "twin_pruning"}


@dataclass(frozen=True)
class Steps(Sequence[Picture]):
    """A large graph has very many, so each is drawn when it is asked for."""

    length: int
    draw: Callable[[int], Picture]
    positions: Floats | None = None

    def __len__(self) -> int:
        return self.length

    @overload
    def __getitem__(self, index: int) -> Picture: ...
    @overload
    def __getitem__(self, index: slice) -> list[Picture]: ...
    def __getitem__(self, index: int | slice) -> Picture | list[Picture]:
        if isinstance(index, slice):
            return [self[step] for step in range(self.length)[index]]
        return replace(self.draw(range(self.length)[index]), positions=self.positions)


def steps_of(graph: Graph, witness: Witness, positions: Floats | None = None) -> Steps | None:
    """None for a witness that is no sequence of deletions, insertions or folds."""
    match witness:
        case kinds.Stacking(order=order):
            return Steps(len(order) - 2, partial(_insertion, graph, order), positions)
        case Order(order=order) if witness.kind in DELETIONS:
            return Steps(len(order), partial(_deletion, graph, order, DELETIONS[witness.kind]), positions)
        case Map(vertices=order) if witness.kind in FOLDINGS | PRUNINGS:
            return Steps(len(order) + 1, partial(_fold, graph, witness), positions)
    return None


def _neighbours(graph: Graph, vertex: int, but: Integers) -> Integers:
    around = graph.neighbours(vertex)
    return np.asarray(around[~graph.mask(but)[around]])


def _deletion(graph: Graph, order: Integers, fact: str, step: int) -> Picture:
    vertex, gone = int(order[step]), order[:step]
    name, around = graph.name(vertex), _neighbours(graph, vertex, gone)
    text = f"It has {counted(len(around), 'neighbour')} left: {listed(graph, around)}." if len(around) else ""
    marks = (
        Rings(f"Vertex {name}", [vertex], Tone.RED),
        Lines("", spokes(vertex, around), Tone.RED),
        Region("Its remaining neighbours", around, Tone.BLUE),
        Faded("Deleted", gone),
    )
    return Picture(
        f"Delete {name}", text + fact if len(around) > 1 else text or "No neighbour is left.", marks
    )


def _insertion(graph: Graph, order: Integers, step: int) -> Picture:
    later = order[step + 3 :]
    waiting = Faded("Still to come", later)
    if not step:
        start = Lines("The first triangle", ring(order[:3]), Tone.BLUE)
        return Picture(
            "Start with a triangle", f"Its corners are {listed(graph, order[:3])}.", (start, waiting)
        )
    vertex = int(order[step + 2])
    name, corners = graph.name(vertex), _neighbours(graph, vertex, later)
    marks = (
        Rings(f"Vertex {name}", [vertex], Tone.RED),
        Lines("", spokes(vertex, corners), Tone.RED),
        Lines("The face", ring(corners), Tone.BLUE),
        waiting,
    )
    return Picture(f"Put in {name}", f"It goes into the face with corners {listed(graph, corners)}.", marks)


def _fold(graph: Graph, folding: Map, step: int) -> Picture:
    gone = np.asarray(folding.vertices)[:step]
    faded: Mark = Faded("Gone", gone)
    if step == len(folding.vertices):
        left = np.flatnonzero(~graph.mask(gone))
        text = f"What is left has {counted(len(left), 'vertex', 'vertices')}: {listed(graph, left)}."
        return Picture("The end", text, (Rings("What is left", left, Tone.RED), faded))
    vertex, target = int(folding.vertices[step]), int(folding.onto[step])
    name, other = graph.name(vertex), graph.name(target)
    shared = _neighbours(graph, vertex, np.append(gone, target))
    marks = (
        Rings(f"Vertex {name}", [vertex], Tone.RED),
        Rings(f"Vertex {other}", [target], Tone.BLUE),
        Lines("", spokes(vertex, shared), Tone.RED),
        Lines("", spokes(target, shared), Tone.BLUE),
        Arrows("", [(vertex, target)], Tone.PURPLE),
        faded,
    )
    if not len(shared):
        text = f"{name} has no other neighbour left."
    elif folding.kind in PRUNINGS:
        text = f"It is a twin of {other}: apart from each other, both have just {listed(graph, shared)} left."
    else:
        others = "other " if graph.has_edge(vertex, target) else ""
        text = f"{other} is joined to every {others}neighbour that {name} has left: {listed(graph, shared)}."
    return Picture(f"Delete {name}" if folding.kind in PRUNINGS else f"Fold {name} onto {other}", text, marks)

"""The walk-through of the three conditions that characterise k-chromatic absolute retracts."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.basic.traversal import path_to_source, sides
from explorer.algorithms.classes import three_conditions
from explorer.algorithms.classes.balls import BallFamily
from explorer.algorithms.classes.chromatic_retract import maximal_clique
from explorer.algorithms.classes.wording import joined
from explorer.algorithms.colouring import chromatic_number
from explorer.algorithms.hulls.functions import distance_table
from explorer.explain.shapes import ball_label
from explorer.explain.walkthroughs.captions import colour_groups, named
from explorer.figure.marks import Lines, Mark, Picture, Region, Rings, Tone, all_but, along
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import Progress

MOST_VERTICES = 200


def steps(graph: Graph, seed: int, progress: Progress) -> Iterator[Picture]:
    if graph.n > MOST_VERTICES:
        raise LimitError(
            f"The conditions are tested one by one on up to {MOST_VERTICES} vertices, and this graph has "
            f"{graph.n:,}. The analysis decides the class at any size"
        )
    if sides(graph) is not None:
        raise ExplorerError("These conditions are for three colours or more, and this graph is bipartite")
    colour = chromatic_number.colour(graph, None, progress).colour
    distance, count = distance_table(graph, np.arange(graph.n), progress), int(colour.max()) + 1
    text = (
        f"The graph needs {count} colours. By Theorem 5 of the paper it is an absolute retract exactly if "
        "such a colouring meets three conditions: on balls, on maximal cliques, and on shortest paths."
    )
    yield Picture(f"A colouring with {count} colours", text, (colour_groups(colour),))
    failed = []
    for number, test in enumerate((_balls, _cliques, _paths), 1):
        holds, text, marks = test(graph, distance, colour, progress)
        failed += [] if holds else [str(number)]
        yield Picture(
            f"Condition {number} {'holds' if holds else 'fails'}", text, (colour_groups(colour), *marks)
        )
    text = (
        f"It fails condition{'s' if len(failed) > 1 else ''} {joined(failed)}."
        if failed
        else "It meets all three."
    )
    title = f"This graph is {'not ' if failed else ''}a {count}-chromatic absolute retract"
    yield Picture(title, text, (colour_groups(colour),))


Outcome = tuple[bool, str, list[Mark]]


def _balls(graph: Graph, distance: Integers, colour: Ints, progress: Progress) -> Outcome:
    failing = three_conditions.balls_without_common_vertex(distance, colour, progress)
    if (family := failing) is None:
        middle = int(distance.max(axis=1).argmin())
        centres = [int(distance[middle].argmax())]
        for _ in range(2):
            centres.append(int(distance[centres].min(axis=0).argmax()))
        family = BallFamily(np.array(centres), np.maximum(distance[middle, centres], 1), int(colour[middle]))
    inside = distance[family.centres] <= family.radii[:, None]
    common = np.flatnonzero(inside.all(axis=0) & (colour == family.colour))
    ending = "but no vertex of that colour is in all" if failing else f"and all hold {named(graph, common)}"
    text = (
        "Balls of which every two share a vertex of some colour must all share one. "
        f"{'Here' if failing else 'For example,'} the balls {family.described(graph)} do so in pairs for "
        f"colour {family.colour + 1}, {ending}."
    )
    marks: list[Mark] = [
        Region(ball_label(graph, centre, radius), np.flatnonzero(ball), Tone.nth(index))
        for index, (centre, radius, ball) in enumerate(zip(family.centres, family.radii, inside, strict=True))
    ]
    return failing is None, text, [*marks, Rings("In all of them", common, Tone.PURPLE)]


def _cliques(graph: Graph, distance: Integers, colour: Ints, progress: Progress) -> Outcome:
    count = int(colour.max()) + 1
    small = three_conditions.small_maximal_clique(graph, count, progress)
    clique = np.sort(maximal_clique(graph, 0)) if small is None else small
    text = f"Every maximal clique must have {count} vertices, one of each colour. " + (
        f"All do, such as that on {named(graph, clique)}."
        if small is None
        else f"That on {named(graph, clique)} has {len(clique)}, and no vertex extends it."
    )
    return small is None, text, [Region("Maximal clique", clique, Tone.RED)]


def _paths(graph: Graph, distance: Integers, colour: Ints, progress: Progress) -> Outcome:
    rule = (
        "Towards any vertex that is not adjacent, a shortest path must be able to start with a step into "
        "every other colour, except into that of a target only 2 away."
    )
    if distance.max() == 1:
        return True, f"{rule} Here all vertices are adjacent, so nothing is asked.", []
    failing = three_conditions.missing_first_step(graph, distance, colour)
    start, end = failing[:2] if failing else divmod(int(distance.argmax()), graph.n)
    around, to_end = graph.neighbours(start), distance[end].astype(np.int32)
    firsts = around[to_end[around] < to_end[start]]
    colours, chosen = np.unique(colour[firsts], return_index=True)
    marks: list[Mark] = [
        Lines(
            f"A shortest path by colour {colour[first] + 1}",
            along([start, *path_to_source(graph, to_end, first)]),
            Tone.nth(index),
        )
        for index, first in enumerate(firsts[chosen])
    ]
    found = f"colour{'s' if len(colours) > 1 else ''} {joined([str(each + 1) for each in colours])}"
    text = f"{rule} From {named(graph, start)} to {named(graph, end)} the first step can have {found}"
    marks += [
        all_but(
            graph, np.flatnonzero(distance[start] + to_end == to_end[start]), label="On no shortest path"
        ),
        Rings("Start", [start], Tone.PURPLE),
        Rings("Target", [end], Tone.GREEN),
    ]
    return failing is None, text + (f", but not {failing[2] + 1}." if failing else ", as asked."), marks

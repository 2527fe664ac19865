"""The walk-through of the diameter of a k-chromatic absolute retract."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.classes.wording import joined
from explorer.algorithms.colouring.retracts import Coloured
from explorer.algorithms.distances import chromatic
from explorer.algorithms.distances.chromatic import Dominators, Triple
from explorer.algorithms.distances.colour_classes import Decision, Plan
from explorer.explain.walkthroughs.branches import colour_runs
from explorer.explain.walkthroughs.captions import colour_groups, first_of, named
from explorer.explain.walkthroughs.colouring import RETRACT, all_layers_step, clique_step, stuck_step
from explorer.explain.walkthroughs.decision import choice_step, decision_step, other_branch_steps
from explorer.explain.walkthroughs.ending import diameter_ending, recorded_run
from explorer.figure.marks import Lines, Picture, Region, Rings, Tone, all_but
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.progress import Progress

MOST_COLOURS_SHOWN = 6
GOAL = (
    "We want the diameter, the largest distance between two vertices: we colour the graph, find the largest "
    "distance within each colour, and decide whether to add one."
)


def steps(graph: Graph, seed: int, progress: Progress, sample: float | None = None) -> Iterator[Picture]:
    plan = chromatic.choose_plan(graph).sampling(sample)
    outcome, events = recorded_run(partial(chromatic.diameter, plan=plan), graph, seed, progress)
    coloured = events[0]
    assert isinstance(coloured, Coloured)
    yield Picture("The task", f"{GOAL} {RETRACT}")
    yield clique_step(graph, coloured)
    if np.count_nonzero(coloured.colour >= 0) > len(coloured.clique):
        yield all_layers_step(graph, coloured)
    if coloured.stuck is not None:
        yield stuck_step(graph, coloured)
    if dominators := first_of(events, Dominators):
        yield _dominators_step(graph, coloured.colour, dominators)
    if decision := first_of(events, Decision):
        yield from _measuring_steps(graph, decision, events, plan, seed, progress)
    yield from diameter_ending(graph, outcome, "chromatic_retract", progress)


def _dominators_step(graph: Graph, colour: Ints, test: Dominators) -> Picture:
    question = "Does each colour have a vertex that is adjacent to all vertices of the other colours?"
    if test.dominates.all():
        text = (
            f"{question} Yes: {named(graph, test.vertices)}. So any two vertices have a common neighbour, of "
            "a third colour, and the diameter is at most 2."
        )
        rings = Rings("Adjacent to all of the other colours", test.vertices, Tone.BLUE)
        return Picture("Is the diameter at most 2? Yes", text, (colour_groups(colour), rings))
    number = int(np.argmin(test.dominates))
    best = int(test.vertices[number])
    missed = int(np.argmax((colour != number) & ~graph.mask(graph.neighbours(best))))
    text = (
        f"{question} In colour {number + 1} even {named(graph, best)}, which has most neighbours, misses "
        f"{named(graph, missed)}. In an absolute retract, that means a diameter of at least 3."
    )
    marks = (
        colour_groups(colour),
        Rings(f"Most neighbours in colour {number + 1}", [best], Tone.BLUE),
        Lines("A missing edge", [(best, missed)], Tone.RED, absent=True),
    )
    return Picture("Is the diameter at most 2? The test says no", text, marks)


def _measuring_steps(
    graph: Graph, decision: Decision, events: list[object], plan: Plan, seed: int, progress: Progress
) -> Iterator[Picture]:
    colour = decision.colour
    triples = [event for event in events if isinstance(event, Triple)]
    yield _ball_step(graph, colour)
    yield choice_step(graph, plan, "16√n + 10")
    for run in colour_runs(graph, colour, events, plan)[:MOST_COLOURS_SHOWN]:
        if len(triples) > 1 and run.number % 3 == 0:
            yield _triple_step(graph, colour, triples[run.number // 3])
        yield from run.steps() if run.number == 0 else [run.summary()]
        yield run.periphery(decision)
    yield decision_step(graph, decision, colour_groups(colour))
    yield from other_branch_steps(graph, plan, decision, partial(chromatic.diameter, graph, seed, progress))


def _ball_step(graph: Graph, colour: Ints) -> Picture:
    text = (
        f"A ball holds the vertices within some distance of a vertex: here, within 2 of {named(graph, 0)}. "
        "In an absolute retract, any balls that two by two share a vertex of some colour all share one of "
        "that colour. The rest of the algorithm relies on this."
    )
    ball = Region("A ball of radius 2", np.flatnonzero(distances_from(graph, 0) <= 2), Tone.BLUE)
    return Picture("Balls", text, (colour_groups(colour), ball, Rings("Its centre", [0], Tone.RED)))


def _triple_step(graph: Graph, colour: Ints, triple: Triple) -> Picture:
    count, which = int(colour.max()) + 1, joined([str(number + 1) for number in triple.colours])
    text = (
        f"With {count} colours, the algorithm works on three at a time, here {which}. In an absolute "
        "retract, leaving out the other colours changes no distance between the vertices that stay."
    )
    if count > MOST_COLOURS_SHOWN:
        text += f" These steps show the first {MOST_COLOURS_SHOWN} colours; the rest go the same way."
    return Picture(
        f"Only the colours {which}",
        text,
        (colour_groups(colour), all_but(graph, triple.vertices, label="Left out")),
    )

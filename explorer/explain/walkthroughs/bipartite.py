"""The walk-through of the diameter of a bipartite absolute retract."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.distances import bipartite
from explorer.algorithms.distances.colour_classes import Decision
from explorer.algorithms.distances.estimate import OutsideClass
from explorer.explain.walkthroughs.branches import colour_runs
from explorer.explain.walkthroughs.captions import first_of, named, side_groups
from explorer.explain.walkthroughs.decision import choice_step, decision_step, other_branch_steps
from explorer.explain.walkthroughs.ending import diameter_ending, recorded_run
from explorer.explain.walkthroughs.sides import half_square_step, sides_step
from explorer.figure.marks import Picture, Rings, Tone
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.progress import Progress

CLASS = "bipartite_retract"
GOAL = (
    "We want the diameter, the largest distance between two vertices, without a search from each of them. "
    "The plan is to find the largest distance within each side, and then to decide whether to add one."
)


def steps(graph: Graph, seed: int, progress: Progress, sample: float | None = None) -> Iterator[Picture]:
    plan = bipartite.choose_plan(graph).sampling(sample)
    outcome, events = recorded_run(partial(bipartite.diameter, plan=plan), graph, seed, progress)
    if isinstance(outcome, OutsideClass):
        yield from diameter_ending(graph, outcome, CLASS, progress)
        return
    side = bipartite.require_sides(graph)
    yield sides_step(side, GOAL)
    decision = first_of(events, Decision)
    if decision is None:
        text = "No edge between the sides is missing, so no distance is more than 2. Nothing is left to do."
        yield Picture("The graph is complete bipartite", text, (side_groups(side),))
    else:
        yield _half_ball_step(graph, side)
        yield choice_step(graph, plan, "√n")
        for run in colour_runs(graph, side, events, plan):
            yield half_square_step(graph, side, run.number)
            yield from run.steps()
            yield run.periphery(decision)
        yield decision_step(graph, decision, side_groups(side))
        rerun = partial(bipartite.diameter, graph, seed, progress)
        yield from other_branch_steps(graph, plan, decision, rerun)
    yield from diameter_ending(graph, outcome, CLASS, progress)


def _half_ball_step(graph: Graph, side: Ints) -> Picture:
    half_ball = np.flatnonzero((distances_from(graph, 0) <= 3) & (side == 1))
    text = (
        "A half-ball holds the vertices of one side within some distance of a vertex: here, those of side 1 "
        f"within 3 of {named(graph, 0)}. The algorithm is made for absolute retracts, the bipartite graphs "
        "in which any half-balls that meet two by two all share a vertex. It does not check that this graph "
        "is one."
    )
    marks = (
        side_groups(side),
        Rings("A half-ball of radius 3", half_ball, Tone.BLUE),
        Rings("Its centre", [0], Tone.RED),
    )
    return Picture("Half-balls and absolute retracts", text, marks)

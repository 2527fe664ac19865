"""The steps around the branches that `bipartite` and `chromatic` share: the choice, the decision, and a
look at the branch that was not chosen."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.distances.colour_classes import (
    MOST_SAMPLED_ARCS,
    REFINEMENT,
    SAMPLING,
    Decision,
    Plan,
    sampled_arcs,
)
from explorer.explain.walkthroughs.branches import class_name, colour_runs
from explorer.explain.walkthroughs.captions import named, numbers, percent
from explorer.figure.marks import Groups, Lines, Mark, Picture, Rings, Tone, all_but, spokes
from explorer.model.graph import Graph
from explorer.runtime.words import sentence

# A small graph would be sampled whole, which shows nothing; the other branch is first shown at this rate.
SHOWN_PROBABILITY = 0.4

Rerun = Callable[[Recorder, Plan], object]


def choice_step(graph: Graph, plan: Plan, formula: str) -> Picture:
    if plan.on_request:
        outcome = f"{'' if plan.sweep < plan.threshold else 'not '}below, and we sample at the rate asked for"
    elif plan.branch == SAMPLING:
        outcome = "not below, so we sample"
    elif plan.sweep < plan.threshold:
        outcome = "below, so we refine"
    elif plan.probability == 1:
        outcome = "not below, but the sample would be the whole graph, so we refine"
    else:
        outcome = "not below, but on a graph this large refining is much quicker, so we refine"
    text = (
        f"A search from {named(graph, 0)} reaches everything within distance {plan.sweep:,}, so the diameter "
        f"is between {plan.sweep:,} and {2 * plan.sweep:,}. If that distance is below {formula} ≈ "
        f"{plan.threshold:,.1f}, for n vertices, the paper refines groups of vertices; otherwise it searches "
        f"from a random sample. Here it is {outcome}."
    )
    heat = numbers(graph, f"Distance from {named(graph, 0)}", np.arange(graph.n), distances_from(graph, 0))
    return Picture("Choosing a branch", text, (*heat, Rings("Start of the search", [0], Tone.RED)))


def decision_step(graph: Graph, decision: Decision, fill: Groups) -> Picture:
    colour, largest = decision.colour, decision.largest
    bipartite = colour.max() == 1
    noun = "side" if bipartite else "colour"
    attaining = np.flatnonzero(decision.within == largest)
    marks: list[Mark] = [fill, Rings(f"Has the largest value, {largest:,}", attaining, Tone.RED)]
    leaders = np.unique(colour[attaining]).tolist()
    if largest <= 2:
        reason = "An earlier step ruled out 2, which leaves 3."
    elif decision.other_colour is not None:
        witness, other = decision.far_vertex, class_name(colour, decision.other_colour)
        around = graph.neighbours(witness)
        whose = "its neighbours" if bipartite else f"its neighbours of {other}"
        edges = spokes(witness, around[colour[around] == decision.other_colour])
        marks.append(Lines(f"From {named(graph, witness)} to {whose}", edges, Tone.BLUE))
        reason = (
            f"{sentence(named(graph, witness))} has the value {largest:,}, and so do all {whose}. In an "
            f"absolute retract, one vertex of {other} is then {largest:,} away from all these neighbours at "
            f"once, and so {largest + 1:,} away from {named(graph, witness)}."
        )
    elif len(leaders) == 1:
        leader = class_name(colour, leaders[0])
        reason = f"For {largest + 1:,}, two {noun}s would have to reach {largest:,}, but only {leader} does."
    else:
        reason = (
            f"For {largest + 1:,}, a ringed vertex would need all its neighbours "
            f"{'' if bipartite else 'of some colour '}to be ringed too, and that happens nowhere."
        )
    text = (
        f"Going by the largest value within a {noun}, the diameter is {largest:,} or {largest + 1:,}, as "
        f"each vertex has a neighbour {'on the other side' if bipartite else 'of every other colour'}. "
        f"{reason}"
    )
    return Picture(f"{largest:,} or {largest + 1:,}? The decision is {decision.value:,}", text, tuple(marks))


def other_branch_steps(graph: Graph, chosen: Plan, first: Decision, rerun: Rerun) -> Iterator[Picture]:
    """The first colour's run in the branch that was not chosen, and what that branch decides."""

    def recorded(plan: Plan) -> tuple[list[object], Decision]:
        events: list[object] = []
        rerun(events.append, plan)
        assert isinstance(events[-1], Decision)
        return events, events[-1]

    full = other_plan(chosen)
    shown = thinned(graph, full)
    events, decision = recorded(shown)
    for place, picture in enumerate(colour_runs(graph, first.colour, events, shown)[0].steps()):
        lead = "On long graphs the paper samples instead. " if not place and shown.branch == SAMPLING else ""
        yield replace(picture, title=f"The other branch. {picture.title}", text=lead + picture.text)

    noun = "side" if first.colour.max() == 1 else "colour"
    lead, remark = f"Done for each {noun}", ""
    if shown != full:
        rate = "every vertex" if full.probability == 1 else f"{percent(full.probability)} of the vertices"
        if sampled_arcs(graph, full.probability) <= MOST_SAMPLED_ARCS:
            thin, (_, decision) = decision.value, recorded(full)
            lead += f" at the paper's own rate, which draws {rate} here"
            if thin != decision.value:
                remark = (
                    f" The smaller sample in the pictures would have given {thin:,}, as a small sample may."
                )
        else:
            remark = (
                " But that sample was made smaller for the pictures, and a small one can give a wrong "
                f"value. At its own rate the paper would draw {rate} here, which takes too long."
            )
    text = f"{lead}, and with the same decision rule, this gives {decision.value:,}.{remark}"
    known = np.flatnonzero(decision.within > 0)
    marks = (
        *numbers(graph, f"Value within its {noun}", known, decision.within[known]),
        Rings("Largest value", np.flatnonzero(decision.within == decision.largest), Tone.RED),
        all_but(graph, known, np.flatnonzero(np.bincount(first.colour)[first.colour] == 1), label="No value"),
    )
    agreement = "as well" if decision.value == first.value else f"instead of {first.value:,}"
    yield Picture(f"The other branch gives {decision.value:,} {agreement}", text, marks)


def other_plan(chosen: Plan) -> Plan:
    return replace(chosen, branch=REFINEMENT if chosen.branch == SAMPLING else SAMPLING)


def thinned(graph: Graph, plan: Plan) -> Plan:
    probability = min(SHOWN_PROBABILITY, MOST_SAMPLED_ARCS / sampled_arcs(graph, 1))
    if plan.branch == REFINEMENT or plan.probability <= probability:
        return plan
    return replace(plan.sampling(probability), on_request=False)

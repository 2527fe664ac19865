"""The walk-through of the diameter of a Helly graph."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.distances import helly
from explorer.algorithms.distances.colour_classes import Plan
from explorer.algorithms.distances.estimate import Estimate
from explorer.algorithms.distances.refinement import Round
from explorer.algorithms.distances.sampling import Sampled
from explorer.explain.walkthroughs.branches import ColourRun
from explorer.explain.walkthroughs.captions import named, numbers
from explorer.explain.walkthroughs.decision import choice_step, other_plan, thinned
from explorer.explain.walkthroughs.ending import diameter_ending
from explorer.figure.marks import Picture, Region, Rings, Tone
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress


def steps(graph: Graph, seed: int, progress: Progress, sample: float | None = None) -> Iterator[Picture]:
    plan = helly.choose_plan(graph).sampling(sample)
    text = (
        "We want the diameter, the largest distance between two vertices, without a search from each. A ball "
        f"holds the vertices within some distance of a vertex: here, within 1 of {named(graph, 0)}. The "
        "algorithm is made for Helly graphs, in which any balls that meet two by two all share a vertex."
    )
    ball = Region("A ball of radius 1", np.flatnonzero(distances_from(graph, 0) <= 1), Tone.BLUE)
    yield Picture("Balls and Helly graphs", text, (ball, Rings("Its centre", [0], Tone.RED)))
    yield choice_step(graph, plan, "√n")
    estimate, pictures = _branch(graph, seed, plan, progress)
    yield from pictures
    for picture in _branch(graph, seed, thinned(graph, other_plan(plan)), progress)[1]:
        yield replace(picture, title=f"The other branch. {picture.title}")
    yield from diameter_ending(graph, estimate, "helly", progress)


def _branch(graph: Graph, seed: int, plan: Plan, progress: Progress) -> tuple[Estimate, list[Picture]]:
    recorded: list[object] = []
    estimate = helly.diameter(graph, seed, progress, recorded.append, plan)
    events = [event for event in recorded if isinstance(event, Round | Sampled)]
    everyone, last = np.arange(graph.n, dtype=np.int32), events[-1]
    if isinstance(last, Sampled):
        values = last.estimates
        source = "In a Helly graph the largest of these bounds are exact, unless the sample is too thin."
    else:
        assert estimate.upper_bounds is not None
        values = estimate.upper_bounds
        source = (
            "In a Helly graph the last common ball is the centre, and each vertex's eccentricity, its "
            f"distance to the farthest vertex, is {last.number:,} more than its distance from there."
        )
    known, largest = np.flatnonzero((values > 0) | (graph.n == 1)), np.flatnonzero(values == estimate.value)
    result = Picture(
        f"The largest value is {estimate.value:,}",
        f"{source} The largest value, at {named(graph, largest)}, is taken for the diameter.",
        (*numbers(graph, "Value", known, values[known]), Rings("Largest value", largest, Tone.RED)),
    )
    return estimate, [*ColourRun(graph, np.zeros_like(everyone), 0, everyone, events, plan).steps(), result]

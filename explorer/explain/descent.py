"""Unimodality: from every vertex that is not central, a step leads to a smaller eccentricity."""

import numpy as np

from explorer.algorithms.distances import eccentricities
from explorer.explain.half_squares import largest_component, where
from explorer.explain.walkthroughs.captions import named, numbers
from explorer.figure.marks import Arrows, Mark, Picture, Rings, Tone
from explorer.model.graph import Graph
from explorer.runtime.progress import UNWATCHED, Progress


def descent(graph: Graph, progress: Progress = UNWATCHED) -> Picture:
    """Each vertex's step down, in the largest component. Source: Lemma 11 of the paper."""
    component, eccentricity = largest_component(graph)[1], eccentricities(graph, progress).values
    inside, radius = graph.mask(component), eccentricity[component].min()
    tails = np.repeat(np.arange(graph.n), graph.degrees)
    falls = inside[tails] & (eccentricity[graph.indices] < eccentricity[tails])
    lower = np.full(graph.n, -1)
    lower[tails[falls]] = graph.indices[falls]
    stepping = np.flatnonzero(lower >= 0)
    stuck = np.flatnonzero(inside & (lower < 0) & (eccentricity > radius))
    marks: list[Mark] = [
        *numbers(graph, "Eccentricity", component, eccentricity[component]),
        Rings("Centre", np.flatnonzero(inside & (eccentricity == radius)), Tone.BLUE),
        Rings("No way down", stuck, Tone.RED),
        Arrows("A step down", np.column_stack((stepping, lower[stepping])), Tone.PURPLE),
    ]
    if len(stuck) == 0:
        text = (
            "Every vertex outside the centre has a neighbour of smaller eccentricity. So its eccentricity is "
            f"the radius, {radius:,}, plus its distance to the centre, as in every Helly graph."
        )
        return Picture(f"The eccentricity is unimodal{where(graph)}", text, tuple(marks))
    text = (
        f"Steps down can end outside the centre, at {named(graph, stuck)}: no neighbour "
        f"has a smaller eccentricity, although the radius is {radius:,}. That never happens in a Helly graph."
    )
    return Picture(f"The eccentricity is not unimodal{where(graph)}", text, tuple(marks))

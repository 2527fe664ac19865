"""Seeded families of graphs, from a handful of vertices to two million."""

import difflib
from collections.abc import Sequence

import numpy as np

from explorer.algorithms.generators import bipartite, chromatic, everyday, other_classes, random_graphs
from explorer.algorithms.generators.family import Family, Parameter, Run
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError, LimitError, check_constructed_size
from explorer.runtime.progress import UNWATCHED, Progress

__all__ = ["FAMILIES", "Family", "Parameter", "family_named", "generate"]

FAMILIES: dict[str, Family] = {
    family.name: family
    for module in (everyday, random_graphs, bipartite, chromatic, other_classes)
    for family in module.FAMILIES
}


def generate(
    name: str, parameters: Sequence[int] = (), seed: int = 0, progress: Progress = UNWATCHED
) -> Document:
    """A member of the family, in O(m log m). Parameters left off at the end take their defaults.

    Each family's description is its definition.
    """
    family = family_named(name)
    values = _completed(family, parameters)
    if seed < 0:
        raise ExplorerError(f"the seed must be at least 0, not {seed}")
    check_constructed_size(*family.size(*values))
    progress.report(None, f"Generating: {family.title}")
    try:
        sketch = family.build(Run(seed, np.random.default_rng(seed), progress), *values)
    except ExplorerError as error:
        defaults = [f"{each.name} = {each.default}" for each in family.parameters[len(parameters) :]]
        if not defaults:
            raise
        raise type(error)(f"{error} (by default, {' and '.join(defaults)})") from None
    progress.check()
    return Document.of(Graph.from_pairs(sketch.n, sketch.pairs), sketch.positions)


def family_named(name: str) -> Family:
    if name not in FAMILIES:
        near = difflib.get_close_matches(name, FAMILIES, 1)
        hint = f"did you mean {near[0]!r}?" if near else f"there are {', '.join(FAMILIES)}"
        raise ExplorerError(f"no family is called {name!r}; {hint}")
    return FAMILIES[name]


def _completed(family: Family, given: Sequence[int]) -> list[int]:
    if len(given) > len(family.parameters):
        names = ", ".join(parameter.name for parameter in family.parameters)
        raise ExplorerError(f"too many parameters: {family.name} takes only {names}")
    values = [*map(int, given), *(parameter.default for parameter in family.parameters[len(given) :])]
    for parameter, value in zip(family.parameters, values, strict=True):
        if value < parameter.minimum:
            raise ExplorerError(
                f"{family.name}: {parameter.name} must be at least {parameter.minimum:,}, not {value:,}"
            )
        if value > parameter.maximum:
            raise LimitError(
                f"{family.name}: {parameter.name} is {value:,}, past the limit of {parameter.maximum:,}"
            )
    return values

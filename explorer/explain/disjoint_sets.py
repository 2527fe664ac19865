"""Why the diameter of a split absolute retract is hard: it tells whether two families hold disjoint sets.

Source: the reduction behind Lemma 26 of the paper, followed by that of Theorem 8.
"""

import re
from dataclasses import dataclass, replace

import numpy as np

from explorer.algorithms.basic.traversal import shortest_path
from explorer.algorithms.distances import split
from explorer.algorithms.generators.parts import on_circle
from explorer.explain.walkthroughs.captions import first_of
from explorer.explain.walkthroughs.ending import recorded_run
from explorer.explain.walkthroughs.split import steps as split_steps
from explorer.figure.marks import Faded, Groups, Lines, Picture, Rings, Tone, along
from explorer.model.document import Document
from explorer.model.graph import Graph, distinct_names
from explorer.runtime.arrays import Floats
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import UNWATCHED, Progress

MOST_ELEMENTS = 1_000
MOST_ELEMENTS_IN_A_NAME = 6
PARTS = ("Element", "Stands for a family", "Set of A", "Set of B")

Sets = list[list[str]]


def elements_in(text: str) -> list[str]:
    return list(dict.fromkeys(re.findall(r"[^\s,;{}∅]+", text)))


def family_in(text: str, name: str) -> Sets:
    """Sets in braces or brackets, as in "{1, 2}, {3}, {}", or else one set a line. "A1 =" may name a set."""
    text = re.sub(r"\w+\s*=", " ", text)
    if "{" not in text:
        text = text.translate(str.maketrans("[]()", "{}{}"))
    text = text.replace("∅", "{}" if "{" in text else ",").strip()
    if re.fullmatch(r"\{\s*\{.*\}\s*\}", text, re.DOTALL):
        text = text[1:-1]
    if "{" in text or "}" in text:
        sets = re.findall(r"\{([^{}]*)\}", text)
        if stray := re.search(r"[^\s,;]+", re.sub(r"\{[^{}]*\}", " ", text)):
            raise ExplorerError(f"In family {name}, {stray[0][:20]!r} is not inside a pair of braces")
    else:
        sets = [line for line in re.split(r"[\n;]", text) if line.strip()]
    if not sets:
        raise ExplorerError(f"Family {name} needs at least one set, such as {{1, 2}}")
    return list(map(elements_in, sets))


@dataclass(frozen=True, eq=False)
class Reduction:
    """The vertices are the elements, one for each family, the sets of A, and the sets of B."""

    document: Document
    parts: Groups


def reduction(first: Sets, second: Sets, further: list[str]) -> Reduction:
    """The split graph that has diameter 3 exactly if a set of the first family misses one of the second."""
    sets = [*first, *second]
    elements = list(dict.fromkeys(element for each in (*sets, further) for element in each))
    if len(elements) > MOST_ELEMENTS:
        raise LimitError(f"There are {len(elements):,} elements, past the limit of {MOST_ELEMENTS:,}")
    elements.sort(key=lambda element: (len(element), element))
    number, size = {element: place for place, element in enumerate(elements)}, len(elements) + 2
    part = np.repeat(np.arange(4), (len(elements), 2, len(first), len(second)))
    pairs = [(size + place, number[element]) for place, each in enumerate(sets) for element in each]
    pairs += [(vertex, size - 4 + part[vertex]) for vertex in range(size, len(part))]
    names = [*elements, "A", "B", *_set_names("A", first), *_set_names("B", second)]
    edges = np.vstack((np.column_stack(np.triu_indices(size, 1)), pairs))
    graph = Graph.from_pairs(len(part), edges, distinct_names(names))
    return Reduction(Document.of(graph, _positions(size, len(first), len(second))), Groups("", part, PARTS))


def _set_names(letter: str, family: Sets) -> list[str]:
    return [
        f"{letter}{place}" + (f" = {{{', '.join(each)}}}" if len(each) <= MOST_ELEMENTS_IN_A_NAME else "")
        for place, each in enumerate(family, 1)
    ]


def _positions(size: int, left: int, right: int) -> Floats:
    """The clique is a circle that ends at the top in the vertices of the two families, each on its side."""
    radius = max(1.0, size / 5)
    circle = on_circle(size, radius, 0.5)[[*range(1, size - 1), size - 1, 0]]
    columns = [
        np.column_stack((np.full(count, side * (radius + 2 + count / 8)), np.arange(count) - (count - 1) / 2))
        for side, count in ((-1, left), (1, right))
    ]
    return np.vstack((circle, *columns))


def steps(built: Reduction, progress: Progress = UNWATCHED) -> list[Picture]:
    graph, parts = built.document.graph, built.parts
    _, events = recorded_run(split.diameter, graph, 0, progress)
    pruning, search = first_of(events, split.Pruning), first_of(events, split.FarPair)
    assert pruning is not None
    assert search is not None
    text = (
        "The elements and a vertex for each family form a clique. Each set is joined to its elements and to "
        "its family, so two sets of one family are 2 apart. A set of A and a set of B are 2 apart if they "
        "share an element, and otherwise 3."
    )
    opening = Picture("The split graph of the two families", text, (parts,))
    hardness = (
        "Under the Strong Exponential Time Hypothesis, finding that out takes almost quadratic time, and so "
        "then does the diameter of a split absolute retract."
    )
    marks = (parts, Faded("Pruned", pruning.removed))
    if search.pair is None:
        text = f"Every set of A shares an element with every set of B. {hardness}"
        ending = Picture("No disjoint sets, so the diameter is 2", text, marks)
    else:
        one, other = sorted(search.pair)
        text = f"{graph.name(one)} and {graph.name(other)} are disjoint, and so 3 apart. {hardness}"
        path = Lines("A shortest path", along(shortest_path(graph, one, other)), Tone.RED)
        rings = Rings("Disjoint", search.pair, Tone.RED)
        ending = Picture("Two disjoint sets, so the diameter is 3", text, (*marks, rings, path))
    _, *pruned, _, _ = split_steps(graph, 0, progress)  # without its opening, its search and its verdict
    recoloured = (replace(step, marks=(parts, *step.marks[1:])) for step in pruned)
    return [opening, *recoloured, ending]

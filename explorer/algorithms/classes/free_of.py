"""Classes given by one forbidden induced subgraph, and the small graphs that have names."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, pairwise, product

from explorer.algorithms.basic.induced import induced_copy
from explorer.algorithms.basic.sets import complement
from explorer.algorithms.basic.witnesses import Text, VertexSet
from explorer.algorithms.classes.certificates import Certificate, No, Yes
from explorer.algorithms.classes.wording import listed
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress

NAMED = {
    "triangle": "01 12 02",
    "square": "01 12 23 03",
    "claw": "01 02 03",
    "paw": "01 12 02 03",
    "diamond": "01 02 12 03 13",
    "bull": "01 12 02 03 14",
    "gem": "01 12 23 04 14 24 34",
    "dart": "01 02 12 03 13 04",
    "kite": "01 02 12 03 13 24",
    "house": "01 12 23 03 04 14",
    "butterfly": "01 12 02 03 34 04",
    "bowtie": "01 12 02 03 34 04",
    "cricket": "01 12 02 03 04",
    "fork": "01 02 03 34",
    "chair": "01 02 03 34",
    "banner": "01 12 23 03 04",
    "net": "01 12 02 03 14 25",
    "sun": "01 12 02 03 13 14 24 25 05",
    "domino": "01 12 23 34 45 05 03",
}
SERIES = re.compile(r"([1-9]?)([pckw])_?\{?([1-9]\d?)(?:[,_]([1-9]\d?))?\}?")


@dataclass(frozen=True, eq=False)
class InducedCopy(No, VertexSet):
    """vertices[i] stands for vertex i of the graph that is named."""

    kind = "induced_copy"
    of: Text


class NoInducedCopy(Yes):
    kind = "no_induced_copy"


@lru_cache(64)
def pattern_named(name: str) -> Graph | None:
    """One of `NAMED`, or one such as P5, C4, K4, K2,3, W4 (with a rim of 4), 2K2 or co-claw; else None."""
    word = name.strip().lower()
    if word in NAMED:
        return Graph.from_edges(NAMED[word].split())
    if (rest := re.sub(r"^co[-_ ]?(?!co)", "", word)) != word:
        return None if (graph := pattern_named(rest)) is None else complement(graph)
    if not (match := SERIES.fullmatch(word)):
        return None
    copies, letter, n, other = int(match[1] or 1), match[2], int(match[3]), int(match[4] or 0)
    if (other and letter != "k") or (letter in "cw" and n < 3):
        return None
    edges = [*pairwise(range(n))] if letter == "p" else [*pairwise([*range(n), 0])]
    if letter == "k":
        edges = [*product(range(n), range(n, n + other))] if other else [*combinations(range(n), 2)]
    if letter == "w":
        edges, other = edges + [(n, vertex) for vertex in range(n)], 1
    size = n + other
    return Graph.from_pairs(
        copies * size, [(u + i * size, v + i * size) for i in range(copies) for u, v in edges]
    )


def test(graph: Graph, pattern: Graph, progress: Progress) -> bool:
    """Whether no induced subgraph is isomorphic to the pattern; see `induced_copy`."""
    return induced_copy(graph, pattern, progress) is None


def certify(graph: Graph, pattern: Graph, name: str, progress: Progress) -> Certificate:
    if (copy := induced_copy(graph, pattern, progress)) is None:
        return NoInducedCopy(f"An exhaustive search found no induced copy of {name}.")
    return InducedCopy(f"The vertices {listed(graph, copy)} induce a copy of {name}.", copy, name)

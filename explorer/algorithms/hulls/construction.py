"""From a connected graph to its verified hull."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.covers import small_cover
from explorer.algorithms.basic.traversal import components, sides
from explorer.algorithms.colouring import chromatic_number
from explorer.algorithms.hulls.functions import graph_of
from explorer.algorithms.hulls.listing import is_small_enough, minimal_functions
from explorer.algorithms.hulls.verification import is_member, verify
from explorer.model.graph import Graph, fresh_names
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, OutOfTime, Progress
from explorer.runtime.words import sentence

# A member is its own hull, whatever its size. That is worth a look, but must not delay a refusal.
SECONDS_TO_RECOGNISE = 4.0
SECONDS_TO_COLOUR = 3.0

HULLS = {"helly": "Helly hull", "bipartite": "bipartite hull", "chromatic": "k-chromatic hull"}


@dataclass(frozen=True, eq=False)
class Hull:
    """The input is the first vertices of `graph`, under their own names. The others follow, nearest first."""

    graph: Graph
    input: Graph
    into: str
    colour: Ints  # all 0 in a Helly hull
    radii: Integers | None  # [vertex, input vertex]: their distance; None if nothing was added
    checklist: tuple[tuple[str, bool], ...]

    @property
    def colours(self) -> int:
        return int(self.colour.max()) + 1

    @property
    def noun(self) -> str:
        return HULLS[self.into].replace("k-", f"{self.colours}-")

    @property
    def title(self) -> str:
        return sentence(self.noun)


def hull(
    graph: Graph, into: str = "helly", colouring: Ints | None = None, progress: Progress = UNWATCHED
) -> Hull:
    """The smallest Helly graph, or bipartite or k-chromatic absolute retract, with the graph isometric in it.

    A k-chromatic hull extends `colouring`, or else the best colouring found in a few seconds. A hull of N
    vertices takes about O(n² · N + n · N² / 64) time, and N can be exponential in n. Raises LimitError.
    Source: Theorem 10 of docs/proofs.md; the Helly hull is that of Isbell (1964) and Dress (1984).
    """
    colour = _colouring(graph, into, colouring, progress)
    colours = int(colour.max()) + 1
    if _is_own_hull(graph, into, colours, progress):
        return Hull(graph, graph, into, colour, None, _checklist(into, colours, (True, True, True)))
    functions = minimal_functions(graph, colour, colours, progress)
    radii = functions.radii
    functions = functions.chosen(np.lexsort((functions.colour, radii.argmin(axis=1), radii.min(axis=1))))
    progress.report(None, f"Joining the {len(functions):,} vertices of the hull")
    names = [*graph.names, *fresh_names(graph, len(functions) - graph.n, "x")]
    result = graph_of(functions, colours, progress).renamed(names)
    checklist = _checklist(into, colours, verify(graph, result, functions.colour, colours, progress))
    if failed := [text for text, holds in checklist if not holds]:
        raise AssertionError(f"the {HULLS[into]} failed its own check: {'; '.join(failed)}")
    radii_kept = functions.radii if result.n > graph.n else None
    return Hull(result, graph, into, functions.colour, radii_kept, checklist)


def _colouring(graph: Graph, into: str, colouring: Ints | None, progress: Progress) -> Ints:
    if into not in HULLS:
        raise ExplorerError(f"there is no hull {into!r}; choose from {', '.join(HULLS)}")
    if (count := components(graph).count) != 1:
        found = f"this one has {count:,} components" if count else "this one has no vertices"
        raise ExplorerError(f"only a connected graph has a hull, and {found}")
    if into == "helly":
        return np.zeros(graph.n, dtype=np.int32)
    side = sides(graph)
    if into == "bipartite":
        if side is None:
            raise ExplorerError(
                "this graph has an odd cycle, so no bipartite graph holds it; ask for its chromatic hull"
            )
        return side
    if side is not None:
        raise ExplorerError(
            "this graph is bipartite, and a chromatic hull has three colours or more; "
            "ask for its bipartite hull"
        )
    if colouring is None:
        # Of the larger graphs only members have a hull, and they are coloured without a search.
        seconds = SECONDS_TO_COLOUR if is_small_enough(graph) else 0
        return chromatic_number.colour(graph, seconds, progress).colour
    if len(clashes := graph.edges[np.equal(*colouring[graph.edges.T])]):
        ends = " and ".join(repr(graph.name(end)) for end in clashes[0])
        raise ExplorerError(
            f"a chromatic hull needs a proper colouring, but the neighbours {ends} have the same colour"
        )
    return np.unique(colouring, return_inverse=True)[1].astype(np.int32)


def _is_own_hull(graph: Graph, into: str, colours: int, progress: Progress) -> bool:
    with suppress(OutOfTime):
        if not is_member(graph, colours, progress.limited(SECONDS_TO_RECOGNISE)):
            return False
        return into != "chromatic" or chromatic_number.colour(graph, progress=progress).colours == colours
    return False


def _checklist(into: str, colours: int, holds: tuple[bool, bool, bool]) -> tuple[tuple[str, bool], ...]:
    isometric = "The input is isometric in it"
    lines = {
        "helly": ("It is a Helly graph", isometric),
        "bipartite": ("It is a bipartite absolute retract", isometric, "It keeps the two sides"),
        "chromatic": (f"It is a {colours}-chromatic absolute retract", isometric, "It adds no colour"),
    }
    return tuple(zip(lines[into], holds, strict=False))


def defining_centres(built: Hull, vertex: int) -> Ints:
    """A few input vertices whose balls, each just large enough to reach a new vertex, share only that one.

    Only vertices of its colour count. The family is minimal. O(n · N) for each ball.
    """
    assert built.radii is not None
    rivals = built.colour == built.colour[vertex]
    rivals[vertex] = False
    own = built.radii[vertex]
    return small_cover((built.radii[rivals] > own).T, own)

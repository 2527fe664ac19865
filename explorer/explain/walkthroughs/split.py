"""The walk-through of the pruning of a split graph, and of its diameter."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.distances import split
from explorer.algorithms.distances.estimate import OutsideClass
from explorer.algorithms.distances.split import FarPair, Pruning
from explorer.explain.walkthroughs.captions import first_of, named, stops
from explorer.explain.walkthroughs.ending import diameter_ending, recorded_run
from explorer.figure.marks import Faded, Groups, Lines, Mark, Picture, Rings, Tone, spokes
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress
from explorer.runtime.words import sentence

PRUNED_ONE_BY_ONE = 16


def steps(graph: Graph, seed: int, progress: Progress) -> Iterator[Picture]:
    outcome, events = recorded_run(split.diameter, graph, seed, progress)
    if isinstance(outcome, OutsideClass):
        yield from diameter_ending(graph, outcome, "split", progress)
        return
    pruning = events[0]
    assert isinstance(pruning, Pruning)
    in_clique = graph.mask(pruning.clique)
    parts = Groups(
        "Parts", (~in_clique).astype(np.int32), ["Clique", "Stable set"][: 1 + len(pruning.stable)]
    )
    search = first_of(events, FarPair)
    if search is None:
        yield Picture(
            "The graph is complete",
            "All vertices are adjacent to each other: nothing is left to do.",
            (parts,),
        )
    else:
        text = (
            f"The graph is split: the {len(pruning.clique):,} vertices with most neighbours are all adjacent "
            "to each other, a clique, and no two of the rest are, a stable set. So the diameter, the "
            "largest distance between two vertices, is 2 or 3. It is 3 exactly if two stable vertices have "
            "no common neighbour."
        )
        yield Picture("A clique and a stable set", text, (parts,))
        yield from _pruning_steps(graph, pruning, parts)
        if len(pruning.removed) < graph.n:
            yield _pair_step(graph, search, [parts, Faded("Pruned", pruning.removed)])
    yield from diameter_ending(graph, outcome, "split", progress, search.pair if search else None)


def _pruning_steps(graph: Graph, pruning: Pruning, parts: Groups) -> Iterator[Picture]:
    removed, shown = pruning.removed, 0
    for count in stops(len(removed), PRUNED_ONE_BY_ONE):
        new, gone = removed[shown:count], graph.mask(removed[:shown])
        marks = [parts, Faded("Pruned", removed[:shown]), Rings("Pruned now", new, Tone.RED)]
        shown = count
        if len(new) > 1:
            text = (
                f"In the same way we remove {named(graph, new)}. The neighbours of each, when its turn "
                "comes, are exactly the rest of the clique."
            )
            yield Picture(f"Pruning {len(new):,} more", text, tuple(marks))
            continue
        vertex, name = int(new[0]), named(graph, new)
        around = graph.neighbours(vertex)[~gone[graph.neighbours(vertex)]]
        marks.append(Lines("Its remaining edges", spokes(vertex, around), Tone.RED))
        if len(around) == 0:
            text = f"{sentence(name)} has no neighbour left, so it goes too."
        else:
            reason = (
                "is in the clique and has no neighbour left in the stable set"
                if vertex in pruning.clique
                else "is stable and adjacent to all that is left of the clique"
            )
            text = (
                f"{sentence(name)} {reason}. It is within distance 2 of all that remains, and no shortest "
                "path needs it. So removing it does not change whether the diameter is 3."
            )
        yield Picture(f"Pruning {name}", text, tuple(marks))
    if len(removed) == graph.n:
        text = "Every vertex was pruned, so none was at distance 3 from another. The diameter is 2."
        yield Picture("Nothing is left", text, (parts, Faded("Pruned", removed)))
        return
    text = (
        f"{'No more' if len(removed) else 'Nothing'} can be pruned: no stable vertex is adjacent to the "
        f"whole clique, and each clique vertex has a stable neighbour. So these {graph.n - len(removed):,} "
        "vertices split in one way only, which is how one tells an absolute retract of split graphs. The "
        "paper's point is that any split graph is pruned quickly, so the diameter is no easier to find for "
        "its retracts."
    )
    yield Picture("An absolute retract of split graphs", text, (parts, Faded("Pruned", removed)))


def _pair_step(graph: Graph, search: FarPair, marks: list[Mark]) -> Picture:
    method = "We compare the neighbourhoods of the stable vertices, 512 at a time, as bit sets."
    if search.pair is None:
        text = f"{method} Every two of them have a common neighbour, so the diameter is 2."
        return Picture("No pair at distance 3", text, tuple(marks))
    marks.append(Rings("The pair", search.pair, Tone.RED))
    for vertex, tone in zip(search.pair, (Tone.BLUE, Tone.GREEN), strict=True):
        marks.append(
            Lines(f"Edges at {named(graph, vertex)}", spokes(vertex, graph.neighbours(vertex)), tone)
        )
    text = (
        f"{method} {sentence(named(graph, search.pair))} have no common neighbour, so a path between them "
        "needs an edge of the clique as well: the diameter is 3."
    )
    return Picture("A pair at distance 3", text, tuple(marks))

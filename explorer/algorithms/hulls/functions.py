"""Radius functions, of which the minimal ones are the vertices of a hull.

A *radius function* for a colour gives each vertex a ball that suits the colour, so that any two balls meet.
With one colour, every vertex has a loop. "Hulls" in docs/proofs.md proves what is used here.
"""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import distances_from
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Bytes, Integers, Ints
from explorer.runtime.progress import Progress

# Up to this distance, the sum of two radii fits into a byte.
SHORT = 60


@dataclass(frozen=True, eq=False)
class Functions:
    radii: Integers  # a row for each function, a column for each vertex
    colour: Ints  # by function

    def __len__(self) -> int:
        return len(self.colour)

    def chosen(self, rows: Integers | Bools) -> "Functions":
        return Functions(self.radii[rows], self.colour[rows])


def distance_table(graph: Graph, sources: Integers, progress: Progress) -> Integers:
    """A row of distances for each source, in a connected graph, as the smallest integers that will do."""
    table = np.empty((len(sources), graph.n), dtype=np.int32)
    for row, source in enumerate(sources):
        progress.check()
        table[row] = distances_from(graph, source)
    longest = table.max()
    return table.astype(np.int8 if longest <= SHORT else np.int16 if longest < 2**13 else np.int32)


def suitable(radii: Integers, wanted: Ints, of_centres: Ints, colours: int) -> Integers:
    """Each radius, raised until it suits its row's wanted colour, from the colour of its column's centre."""
    radii = np.maximum(radii, 0)
    if colours == 1:
        return radii
    differs = wanted[:, None] != of_centres
    if colours == 2:
        radii += (radii ^ differs) & 1
    else:
        radii += np.where(differs, radii == 0, radii == 1)
    return radii


def between(functions: Functions, least: Integers, most: Integers, progress: Progress) -> Bytes:
    """For each row of the bounds, a bit for each function that keeps within them. O(n · N²) steps on bits."""
    rows = np.tile(np.packbits(np.ones(len(functions), dtype=bool)), (len(least), 1))
    for radii, low, high in zip(functions.radii.T, least.T, most.T, strict=True):
        progress.check()
        values = np.arange(high.max() + 1)[:, None]
        rows &= np.packbits(radii >= values, axis=1)[np.maximum(low, 0)]
        rows &= np.packbits(radii <= values, axis=1)[high]
    return rows


def graph_of(functions: Functions, colours: int, progress: Progress) -> Graph:
    """Two functions are adjacent if their colours may be, and their radii differ by at most 1 everywhere."""
    close = between(functions, functions.radii - 1, functions.radii + 1, progress)
    around = []
    for vertex, bits in enumerate(close):
        progress.check()
        others = np.flatnonzero(np.unpackbits(bits).view(bool)).astype(np.int32)
        around.append(
            others[others != vertex if colours == 1 else functions.colour[others] != functions.colour[vertex]]
        )
    return Graph(np.cumsum([0, *map(len, around)]), np.concatenate(around))

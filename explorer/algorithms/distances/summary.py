"""Diameter, radius, periphery, centre, a diametral path and the central cliques of each component."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import overload

import numpy as np

from explorer.algorithms.basic.cliques import Cliques, maximal_cliques
from explorer.algorithms.basic.traversal import distances_from, path_to_source
from explorer.algorithms.distances.auto import eccentricities
from explorer.algorithms.distances.pieces import Pieces
from explorer.algorithms.distances.results import RangeListener
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.progress import UNWATCHED, Progress

# A component up to this size has so few cliques that it can be described when somebody asks.
DESCRIBED_ON_DEMAND = 16


@dataclass(frozen=True, eq=False)
class ComponentDistances:
    vertices: Ints
    diameter: int
    radius: int
    periphery: Ints
    centre: Ints
    diametral_path: Ints
    central_cliques: Cliques


@dataclass(frozen=True, eq=False)
class Distances:
    connected: bool
    eccentricity: Ints  # within each vertex's component
    method: str
    components: Sequence[ComponentDistances]  # largest first
    periphery: Ints  # of all components together
    centre: Ints  # likewise
    remark: str = ""


def summarise(
    graph: Graph, progress: Progress = UNWATCHED, on_range: RangeListener | None = None
) -> Distances:
    """All that follows from the eccentricities. Linear on top of them, but for listing the cliques.

    Source: the definitions in docs/properties.md.
    """
    found = eccentricities(graph, progress, on_range)
    parts = _Components(graph, found.values, progress)
    return Distances(
        len(parts) == 1,
        found.values,
        found.method,
        parts,
        np.flatnonzero(parts.peripheral).astype(np.int32),
        np.flatnonzero(parts.central).astype(np.int32),
        found.remark,
    )


class _Components(Sequence[ComponentDistances]):
    def __init__(self, graph: Graph, eccentricity: Ints, progress: Progress) -> None:
        self._graph = graph
        self._pieces = pieces = Pieces(graph)
        grouped, firsts = eccentricity[pieces.order], pieces.starts[:-1]
        self._diameters = np.maximum.reduceat(grouped, firsts)
        self._radii = np.minimum.reduceat(grouped, firsts)
        self.peripheral = eccentricity == self._diameters[pieces.label]
        self.central = eccentricity == self._radii[pieces.label]
        progress.check()
        numbers = np.where(self.peripheral[pieces.order], pieces.order, graph.n)
        self._from_periphery = distances_from(graph, np.minimum.reduceat(numbers, firsts))
        large = max(min(pieces.count, 1), int((np.diff(pieces.starts) > DESCRIBED_ON_DEMAND).sum()))
        self._described = [self._describe(index, progress) for index in range(large)]

    def __len__(self) -> int:
        return self._pieces.count

    @overload
    def __getitem__(self, index: int) -> ComponentDistances: ...
    @overload
    def __getitem__(self, index: slice) -> list[ComponentDistances]: ...
    def __getitem__(self, index: int | slice) -> ComponentDistances | list[ComponentDistances]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        index = range(len(self))[index]
        return self._described[index] if index < len(self._described) else self._describe(index, UNWATCHED)

    def _describe(self, index: int, progress: Progress) -> ComponentDistances:
        progress.check()
        vertices = self._pieces.vertices(index)
        central = self.central[vertices]
        far_end = vertices[self._from_periphery[vertices].argmax()]
        return ComponentDistances(
            vertices,
            int(self._diameters[index]),
            int(self._radii[index]),
            vertices[self.peripheral[vertices]],
            vertices[central],
            path_to_source(self._graph, self._from_periphery, far_end)[::-1].copy(),
            self._central_cliques(index, np.flatnonzero(central).astype(np.int32), progress),
        )

    def _central_cliques(self, index: int, centre: Ints, progress: Progress) -> Cliques:
        """The centre is given by its places within the component."""
        vertices = self._pieces.vertices(index)
        if len(centre) == 1 or (len(centre) == 2 and self._graph.has_edge(*vertices[centre])):
            return Cliques((vertices[centre],), capped=False)
        found = maximal_cliques(self._pieces.subgraph(index), centre, progress=progress)
        return replace(found, cliques=tuple(vertices[clique] for clique in found.cliques))

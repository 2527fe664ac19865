"""The immutable simple undirected graph on which everything else works."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from explorer.runtime.arrays import Bools, Integers, Ints, Longs
from explorer.runtime.errors import ExplorerError, check_size

Fact = TypeVar("Fact")


class Graph:
    """Vertices 0..n-1 with distinct names. indices[indptr[v]:indptr[v + 1]] is N(v), ascending."""

    def __init__(self, indptr: Integers, indices: Integers, names: Sequence[str] | None = None) -> None:
        """Takes over arrays that are already symmetric, sorted and free of loops; see `from_pairs`."""
        self.indptr: Ints = _frozen(indptr)
        self.indices: Ints = _frozen(indices)
        self.n = len(indptr) - 1
        self.m = len(indices) // 2
        self._names = None if names is None else tuple(names)
        self._facts: dict[Hashable, Any] = {}

    @classmethod
    def from_pairs(cls, n: int, pairs: ArrayLike, names: Sequence[str] | None = None) -> Graph:
        """The graph on 0..n-1 with these edges. Loops are dropped and repeats merged."""
        check_size(vertices=n)
        ends = np.asarray(pairs, dtype=np.int64).reshape(-1, 2)
        if len(ends) and (ends.min() < 0 or ends.max() >= n):
            raise ExplorerError(f"an edge names a vertex outside 0..{n - 1}")
        tails, heads = ends[ends[:, 0] != ends[:, 1]].T
        arcs = np.concatenate((tails << 32 | heads, heads << 32 | tails))
        arcs.sort()
        if len(arcs):
            arcs = arcs[np.concatenate(([True], arcs[1:] != arcs[:-1]))]
        check_size(edges=len(arcs) // 2)
        indptr = np.searchsorted(arcs, np.arange(n + 1, dtype=np.int64) << 32)
        return cls(indptr, arcs & 0xFFFFFFFF, names)

    @classmethod
    def from_edges(cls, pairs: Iterable[Iterable[Hashable]] | Integers) -> Graph:
        """The graph with these edges. Integer vertices come in ascending order, others as they appear."""
        if isinstance(pairs, np.ndarray) and pairs.dtype.kind in "iu":
            if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
                raise ExplorerError(f"an array of edges must have the shape (m, 2), not {pairs.shape}")
            vertices, ends = np.unique(pairs.ravel(), return_inverse=True)
            n = len(vertices)
            numbered_from_zero = n == 0 or (vertices[0] == 0 and vertices[-1] == n - 1)
            return cls.from_pairs(n, ends, None if numbered_from_zero else vertices.astype(str).tolist())
        edges = [tuple(pair) if isinstance(pair, Iterable) else (pair,) for pair in pairs]
        for edge in edges:
            if len(edge) != 2:
                raise ExplorerError(f"an edge must be a pair of vertices, not {edge!r}")
        seen: list[Any] = list(dict.fromkeys(end for edge in edges for end in edge))
        if all(isinstance(vertex, int | np.integer) for vertex in seen):
            seen.sort()
        return cls._from_objects(seen, edges)

    @classmethod
    def from_networkx(cls, graph: Any) -> Graph:
        """The simple undirected graph under any networkx graph, with `str(node)` as names."""
        return cls._from_objects(list(graph.nodes), graph.edges())

    @classmethod
    def _from_objects(cls, vertices: Sequence[Hashable], edges: Iterable[Iterable[Hashable]]) -> Graph:
        number = {vertex: index for index, vertex in enumerate(vertices)}
        ends = np.fromiter((number[end] for edge in edges for end in edge), dtype=np.int64)
        return cls.from_pairs(len(vertices), ends, distinct_names([str(vertex) for vertex in vertices]))

    def to_networkx(self) -> Any:
        import networkx as nx

        names = self.names
        graph = nx.Graph()
        graph.add_nodes_from(names)
        graph.add_edges_from((names[u], names[v]) for u, v in self.edges.tolist())
        return graph

    @property
    def names(self) -> tuple[str, ...]:
        if self._names is None:
            self._names = tuple(f"{vertex}" for vertex in range(self.n))
        return self._names

    def name(self, vertex: int | np.integer[Any]) -> str:
        """One name, without making all of them."""
        return str(vertex) if self._names is None else self._names[vertex]

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: vertex for vertex, name in enumerate(self.names)}

    @cached_property
    def degrees(self) -> Ints:
        return _frozen(self.indptr[1:] - self.indptr[:-1])

    @cached_property
    def edges(self) -> Ints:
        """Shape (m, 2), with u < v in each row and the rows in ascending order."""
        tails = np.repeat(np.arange(self.n, dtype=np.int32), self.degrees)
        forward = tails < self.indices
        return _frozen(np.column_stack((tails[forward], self.indices[forward])))

    @property
    def tails(self) -> Longs:
        """For each entry of `indices`, the vertex whose neighbour it is."""
        return np.repeat(np.arange(self.n), self.degrees)

    def neighbours(self, vertex: int | np.integer[Any]) -> Ints:
        return self.indices[self.indptr[vertex] : self.indptr[vertex + 1]]

    def has_edge(self, u: int | np.integer[Any], v: int | np.integer[Any]) -> bool:
        around = self.neighbours(u)
        place = np.searchsorted(around, v)
        return bool(place < len(around) and around[place] == v)

    def edge_rows(self, pairs: ArrayLike) -> Longs:
        """For each pair, in either order, its row in `edges`, or -1 if it is no edge."""
        ends = np.asarray(pairs, dtype=np.int64).reshape(-1, 2)
        if self.m == 0:
            return np.full(len(ends), -1)
        keys = self.remember("edge keys", lambda: self.edges[:, 0].astype(np.int64) << 32 | self.edges[:, 1])
        wanted = np.minimum(ends[:, 0], ends[:, 1]) << 32 | np.maximum(ends[:, 0], ends[:, 1])
        rows = np.minimum(np.searchsorted(keys, wanted), self.m - 1)
        return np.where(keys[rows] == wanted, rows, -1)

    def mask(self, vertices: ArrayLike) -> Bools:
        chosen = np.zeros(self.n, dtype=bool)
        chosen[np.asarray(vertices, dtype=np.intp)] = True
        return chosen

    def induced(self, vertices: ArrayLike) -> Graph:
        """The subgraph on these distinct vertices; its vertex i is vertices[i], under the same name."""
        kept = np.asarray(vertices, dtype=np.intp)
        number = np.full(self.n, -1, dtype=np.int32)
        number[kept] = np.arange(len(kept))
        degrees = self.degrees[kept]
        tails = np.repeat(np.arange(len(kept)), degrees)
        arcs = np.arange(len(tails)) + np.repeat(self.indptr[kept] - (np.cumsum(degrees) - degrees), degrees)
        heads = number[self.indices[arcs]]
        inside = heads > tails
        names = [self.name(vertex) for vertex in kept.tolist()]
        return Graph.from_pairs(len(kept), np.column_stack((tails[inside], heads[inside])), names)

    def renamed(self, names: Sequence[str]) -> Graph:
        return Graph(self.indptr, self.indices, names)

    def is_renaming_of(self, other: Graph) -> bool:
        """In constant time: only graphs that share their arrays count, as those from `renamed` do."""
        return self.indptr is other.indptr and self.indices is other.indices

    def remember(self, key: Hashable, compute: Callable[[], Fact]) -> Fact:
        """A fact that several algorithms need, computed once. It must not refer back to the graph."""
        if key not in self._facts:
            self._facts[key] = compute()
        fact: Fact = self._facts[key]
        return fact

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Graph):
            return NotImplemented
        return self is other or (
            np.array_equal(self.indptr, other.indptr)
            and np.array_equal(self.indices, other.indices)
            and self.names == other.names
        )

    def __hash__(self) -> int:
        return hash((self.n, self.m))

    def __repr__(self) -> str:
        return f"<Graph with {self.n} vertices and {self.m} edges>"


def distinct_names(labels: Sequence[str]) -> list[str]:
    """The labels, with "a (2)", "a (3)", ... for the repeats of "a"."""
    taken = set(labels)
    if len(taken) == len(labels):
        return list(labels)
    last_suffix: dict[str, int] = {}
    names = []
    for label in labels:
        name = label
        if label in last_suffix:
            while name in taken:
                last_suffix[label] += 1
                name = f"{label} ({last_suffix[label]})"
            taken.add(name)
        else:
            last_suffix[label] = 1
        names.append(name)
    return names


def fresh_names(graph: Graph, count: int, prefix: str = "") -> list[str]:
    """Names for `count` new vertices: the prefix and a number, avoiding the graph's own."""
    names: list[str] = []
    number = 1 if prefix else graph.n
    while len(names) < count:
        if (name := f"{prefix}{number}") not in graph.index:
            names.append(name)
        number += 1
    return names


def _frozen(values: Integers) -> Ints:
    array = np.ascontiguousarray(values, dtype=np.int32)
    array.setflags(write=False)
    return array

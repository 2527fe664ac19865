"""A batch of graphs of one order, and the running of a kernel over it on all cores."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from types import FunctionType
from typing import TypeVar

import numpy as np

from explorer.algorithms.small.bits import MOST_FOR_TABLE, MOST_VERTICES, Space
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Longs
from explorer.runtime.compiled import Kernel, lean_kernel
from explorer.runtime.cores import usable_cores
from explorer.runtime.progress import Progress

Result = TypeVar("Result")

SECONDS_PER_ROUND = 0.03
FEWEST_GRAPHS = 64  # fewer are not worth a batch


@dataclass(frozen=True, eq=False)
class Batch:
    rows: Longs  # bit u of rows[i, v] says whether u and v are joined in graph i

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def n(self) -> int:
        return int(self.rows.shape[1])

    @classmethod
    def of(cls, graphs: Sequence[Graph]) -> "Batch":
        """They must have one order, of at most MOST_VERTICES."""
        rows = np.zeros((len(graphs), graphs[0].n), dtype=np.int64)
        for row, graph in zip(rows, graphs, strict=True):
            np.add.at(row, graph.tails, 1 << graph.indices.astype(np.int64))
        return cls(rows)

    def graph(self, index: int) -> Graph:
        return next(self.graphs(np.array([index])))

    def graphs(self, places: Longs) -> Iterator[Graph]:
        for start in range(0, len(places), FEWEST_GRAPHS):
            rows = self.rows[places[start : start + FEWEST_GRAPHS]].astype("<i8", copy=False)
            matrices = np.unpackbits(rows[:, :, None].view(np.uint8), 2, self.n, "little")
            indptr = np.zeros((len(rows), self.n + 1), dtype=np.int32)
            np.cumsum(matrices.sum(axis=2), axis=1, out=indptr[:, 1:])
            heads = (np.flatnonzero(matrices.view(np.bool_)) % max(self.n, 1)).astype(np.int32)
            ends = pairwise([0, *np.cumsum(indptr[:, -1]).tolist()])
            for starts, (first, last) in zip(indptr, ends, strict=True):
                yield Graph(starts, heads[first:last])


def on_all_cores(
    work: Callable[[int, int], Result], count: int, step: int, progress: Progress
) -> list[Result]:
    """Calls `work(start, stop)` on slices of range(count). They grow from `step` while they are quick."""

    def watched(start: int, stop: int) -> Result:
        progress.watch_thread()
        return work(start, stop)

    results: list[Result] = []
    done, cores = 0, usable_cores()
    while done < count:
        progress.check()
        started = time.monotonic()
        end = min(done + cores * step, count)
        ends = [*range(done, end, step), end]
        results += _pool(os.getpid()).map(watched, ends, ends[1:]) if len(ends) > 2 else [work(done, end)]
        done = end
        if time.monotonic() - started < SECONDS_PER_ROUND / 4:
            step = min(4 * step, max(step, -(-(count - done) // cores)))
    return results


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """A forked process needs threads of its own."""
    return ThreadPoolExecutor(usable_cores(), "explorer batch")


def _for_each(rows: Longs, chosen: Longs, space: Space, values: Floats) -> None:
    for place in range(len(chosen)):
        values[place] = measure(rows[chosen[place]], space)  # type: ignore[name-defined]  # noqa: F821


@dataclass(frozen=True, eq=False)
class Bitwise:
    """A property on bit rows: a kernel that gives its value for graphs of 1 to `most` vertices."""

    loop: Kernel[[Longs, Longs, Space, Floats], None]
    most: int = MOST_VERTICES
    given: Sequence[int] = ()

    def values(self, batch: Batch, chosen: Longs, progress: Progress) -> Floats:
        """For the graphs at these places: 1 and 0 for yes and no, and NaN where there is no value."""
        values, given = np.empty(len(chosen)), np.array(self.given, dtype=np.int64)

        def work(start: int, stop: int) -> None:
            grid = np.empty((2 * batch.n + 8, batch.n + 2), dtype=np.int64)
            table = np.empty(1 << min(batch.n, MOST_FOR_TABLE), dtype=np.int64)
            self.loop(batch.rows, chosen[start:stop], Space(grid, table, given), values[start:stop])

        on_all_cores(work, len(chosen), 1024 if batch.n <= 10 else 32, progress)
        return values


def bitwise(most: int = MOST_VERTICES) -> Callable[[Callable[[Longs, Space], float]], Bitwise]:
    """Marks a function that gives, for one graph, the value of the property of the same name."""

    def decorate(function: Callable[[Longs, Space], float]) -> Bitwise:
        # Each gets its own copy of the loop, since a kernel that takes a kernel cannot be cached. The
        # compiler looks it up in the function's module.
        names = {"measure": lean_kernel(function), "__name__": function.__module__}
        loop = FunctionType(_for_each.__code__, names)
        loop.__name__ = loop.__qualname__ = f"{function.__name__}_of_each"
        function.__globals__[loop.__name__] = compiled = lean_kernel(loop)
        return Bitwise(compiled, most)

    return decorate

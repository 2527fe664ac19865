"""Breadth-first search from 512 sources at once, a bit for each, and such batches on all cores.

After round r a vertex holds the set of sources within distance r: the union of its neighbours' sets of
the round before. Sources that lie close together pass a vertex within a few rounds, and only then does
it cost anything. Importing this module loads numba.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue

import numpy as np

from explorer.algorithms.distances.bfs import ARCS_PER_SLICE, Adjacency, enqueue_neighbours, inverse
from explorer.runtime.arrays import Bools, Bytes, Integers, Ints, Longs, Unsigned
from explorer.runtime.compiled import kernel
from explorer.runtime.compiled.wide import BITS, WORDS, empty_rows, load, store
from explorer.runtime.cores import usable_cores
from explorer.runtime.progress import Progress

ROUNDS_PER_SLICE = 1024
# Threads are left idle rather than let their tables grow past this.
MOST_BYTES = 400_000_000


class BatchSearch:
    """Many searches on one connected graph. `order` should keep neighbours close together."""

    def __init__(self, graph: Adjacency, order: Unsigned) -> None:
        self._graph = graph.renumbered(order)
        self._order = order
        self._number = inverse(order)
        self._workers: list[_Worker] = []

    def batches(self, sources: Integers, most: int) -> list[Unsigned]:
        """Up to `most` batches of these distinct vertices, each as compact as it comes."""
        graph = self._graph
        seeds = np.sort(self._number[sources])[::-1].copy()
        waiting = np.zeros(graph.n, dtype=np.uint8)
        waiting[seeds] = 1
        grouped = np.empty(min(len(seeds), most * BITS), dtype=np.uint32)
        queue = np.empty(graph.n + 1, dtype=np.uint32)
        _group(graph.indptr, graph.indices, seeds, waiting, np.ones_like(waiting), queue, grouped)
        return np.split(self._order[grouped], range(BITS, len(grouped), BITS))

    def run(
        self, batches: list[Unsigned], is_target: Bools, progress: Progress, on_batch: Callable[[], None]
    ) -> tuple[Ints, Ints]:
        """Each source's greatest distance to a target, and each vertex's to any source so far.

        A batch takes O(m · r) steps on 512 bits, where r ≤ 512 bounds the distances between its sources.
        """
        is_target = is_target[self._order]
        affordable = max(1, MOST_BYTES // (self._graph.n * (2 * 8 * WORDS + 16)))
        threads = min(len(batches), usable_cores(), affordable)
        self._workers += [_Worker(self._graph) for _ in range(len(self._workers), threads)]
        idle: SimpleQueue[_Worker] = SimpleQueue()
        for worker in self._workers:
            idle.put(worker)

        def search(batch: Unsigned) -> Ints:
            worker = idle.get()
            try:
                return worker.search(self._number[batch], is_target, progress)
            finally:
                idle.put(worker)

        reaches = []
        pool = ThreadPoolExecutor(threads, initializer=progress.watch_thread)
        try:
            for reach in pool.map(search, batches) if threads > 1 else map(search, batches):
                reaches.append(reach)
                on_batch()
        finally:
            pool.shutdown(cancel_futures=True)
        farthest = np.maximum.reduce([worker.farthest for worker in self._workers])
        return np.concatenate(reaches), farthest[self._number]


class _Worker:
    """One thread's tables."""

    def __init__(self, graph: Adjacency) -> None:
        self._graph = graph
        self._sets = empty_rows(graph.n), empty_rows(graph.n)
        self._arrivals = empty_rows(ROUNDS_PER_SLICE)
        self._lists = np.empty(graph.n + 1, dtype=np.uint32), np.empty(graph.n, dtype=np.uint32)
        self.farthest = np.zeros(graph.n, dtype=np.int32)

    def search(self, sources: Unsigned, is_target: Bools, progress: Progress) -> Ints:
        graph, (even, odd), (awake, dozing) = self._graph, self._sets, self._lists
        even.fill(0)
        odd.fill(0)
        bits = np.arange(len(sources))
        even[sources, bits // 64] = 1 << bits % 64
        everyone = np.bitwise_or.reduce(even[sources], keepdims=True)
        asleep, beside_sleeper = np.ones((2, graph.n), dtype=np.uint8)
        asleep[sources] = 0
        awake[: len(sources)] = sources
        reach = np.zeros(BITS, dtype=np.int32)
        count, rounds = len(sources), 0
        while count:
            progress.check()
            before = rounds
            count, rounds = _spread(
                (graph.indptr, graph.indices, is_target),
                (even, odd, everyone),
                (awake, dozing, asleep, beside_sleeper),
                (self.farthest, self._arrivals),
                count,
                rounds,
            )
            _note_last_arrivals(self._arrivals, before, rounds, reach)
        return reach[: len(sources)]


@kernel
def _spread(
    graph: tuple[Unsigned, Unsigned, Bools],
    sets: tuple[Longs, Longs, Longs],
    schedule: tuple[Unsigned, Unsigned, Bytes, Bytes],
    records: tuple[Ints, Longs],
    count: int,
    rounds: int,
) -> tuple[int, int]:
    """A slice of rounds. Before each, awake[:count] are the vertices whose sets have just grown.

    Rounds write to the two tables in turn, and a vertex's set is the union of its two rows. A row that
    is out of date misleads nobody: what it lacks was passed on in the round after it arrived.
    """
    indptr, indices, is_target = graph
    even, odd, everyone = sets
    awake, dozing, asleep, beside_sleeper = schedule
    farthest, arrivals = records
    complete = load(everyone, 0)
    first_round, arcs = rounds, 0
    while count and arcs < ARCS_PER_SLICE and rounds - first_round < len(arrivals):
        old, new = (odd, even) if rounds % 2 else (even, odd)
        rounds += 1

        end = count
        for place in range(count):
            vertex = awake[place]
            if beside_sleeper[vertex]:
                beside_sleeper[vertex] = 0
                end = enqueue_neighbours(indptr, indices, vertex, asleep, awake, end)

        arrived = complete ^ complete
        count = unchanged = 0
        for place in range(end):
            vertex = awake[place]
            known = grown = load(old, vertex) | load(new, vertex)
            if known != complete:
                for arc in range(indptr[vertex], indptr[vertex + 1]):
                    grown |= load(old, indices[arc])
                    arcs += 1
                if grown != known:
                    store(new, vertex, grown)
                    farthest[vertex] = max(farthest[vertex], rounds)
                    if is_target[vertex]:
                        arrived |= grown ^ known
                    awake[count] = vertex
                    count += 1
                else:
                    dozing[unchanged] = vertex
                    unchanged += 1
        store(arrivals, rounds - first_round - 1, arrived)

        for place in range(unchanged):
            vertex = dozing[place]
            asleep[vertex] = 1
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                beside_sleeper[indices[arc]] = 1
    return count, rounds


@kernel
def _note_last_arrivals(arrivals: Longs, before: int, rounds: int, reach: Ints) -> None:
    """Row i of `arrivals` holds the sources that reached some target in round before + i + 1."""
    for word in range(WORDS):
        noted = 0
        for row in range(rounds - before - 1, -1, -1):
            last = arrivals[row, word] & ~noted
            if last:
                noted |= last
                for bit in range(64):
                    if last >> bit & 1:
                        reach[64 * word + bit] = before + row + 1


@kernel
def _group(
    indptr: Unsigned,
    indices: Unsigned,
    seeds: Unsigned,
    waiting: Bytes,
    unseen: Bytes,
    queue: Unsigned,
    grouped: Unsigned,
) -> None:
    """Fills each batch with the waiting vertices nearest to the first seed that still waits."""
    filled = 0
    for seed in seeds:
        if waiting[seed] and filled < len(grouped):
            full = min(filled + BITS, len(grouped))
            queue[0] = seed
            unseen[seed] = 0
            start, end = 0, 1
            while filled < full:
                vertex = queue[start]
                start += 1
                if waiting[vertex]:
                    waiting[vertex] = 0
                    grouped[filled] = vertex
                    filled += 1
                end = enqueue_neighbours(indptr, indices, vertex, unseen, queue, end)
            for place in range(end):
                unseen[queue[place]] = 1

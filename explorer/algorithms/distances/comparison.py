"""Every method that applies to a graph, run and timed side by side."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

from explorer.algorithms.distances.auto import diameter
from explorer.algorithms.distances.results import METHODS
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, OutOfTime, Progress

SECONDS_PER_METHOD = 20.0
# The first run may have compiled or loaded machine code, so runs are repeated while that is cheap.
SECONDS_WORTH_REPEATING = 0.2
MOST_RUNS = 3


@dataclass(frozen=True)
class Comparison:
    method: str
    value: int | None
    seconds: float | None  # None where the method does not apply or ran out of time
    remark: str
    unchecked: int | None = None


def compare_methods(
    graph: Graph, progress: Progress = UNWATCHED, time_limit: float | None = SECONDS_PER_METHOD
) -> Iterator[Comparison]:
    """A row for each of METHODS, in their order. Each run of a method gets `time_limit` seconds."""
    for done, method in enumerate(METHODS.values()):
        progress.report(done / len(METHODS), method.title)
        try:
            yield _timed(graph, method.name, progress, time_limit)
        except ExplorerError as refusal:
            yield Comparison(method.name, None, None, f"Does not apply: {refusal}")
        except OutOfTime:
            progress.check()
            yield Comparison(method.name, None, None, f"Stopped after {time_limit:g} s.")


def _timed(graph: Graph, method: str, progress: Progress, time_limit: float | None) -> Comparison:
    times: list[float] = []
    while len(times) < MOST_RUNS and (len(times) < 2 or sum(times) < SECONDS_WORTH_REPEATING):
        # A new Graph remembers nothing, so no method profits from the one before it.
        fresh = Graph(graph.indptr, graph.indices)
        started = time.perf_counter()
        found = diameter(fresh, method, progress=progress.limited(time_limit))
        times.append(time.perf_counter() - started)
    return Comparison(method, found.value, min(times), found.remark, found.unchecked)

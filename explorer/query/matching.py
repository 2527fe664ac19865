"""Testing graphs against a parsed expression, one at a time or a batch at once."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from explorer.algorithms.basic.answers import Value
from explorer.algorithms.small.batch import Batch
from explorer.model.graph import Graph
from explorer.properties import Property
from explorer.properties.batches import kernel_of, sorted_by_value
from explorer.runtime.arrays import Longs
from explorer.runtime.progress import UNWATCHED, Progress

Ask = Callable[[Property], Value]
Measure = Callable[[Ask], Value]

# Where graphs may have to be tested one by one, matches are reported after this many.
SLOW_STEP = 1024


class _Needed(Exception):
    """The expression cannot go on without the property in `args`."""


@dataclass(frozen=True)
class Query:
    _condition: Measure
    _condition_in_batches: Measure
    rows: Mapping[str, Property]  # those that it uses, as they appear

    def negated(self) -> "Query":
        """Matches the counterexamples: a graph for which the expression has no value is none."""
        return replace(
            self,
            _condition=lambda ask: self._condition(ask) is False,
            _condition_in_batches=lambda ask: self._condition_in_batches(ask) is False,
        )

    def matches(self, graph: Graph, progress: Progress = UNWATCHED) -> bool:
        """Exact, however long that takes: a time limit on `progress` raises OutOfTime and gives no answer."""
        return self._condition(lambda row: row.value(graph, progress)) is True

    def matching(self, batch: Batch, progress: Progress = UNWATCHED) -> Iterator[tuple[Longs, int]]:
        """In steps: the places of further matches, in order, and how many graphs are done."""
        quick = all((kernel := kernel_of(row)) and batch.n <= kernel.most for row in self.rows.values())
        step = max(len(batch), 1) if quick else SLOW_STEP
        for start in range(0, len(batch), step):
            stop = min(start + step, len(batch))
            yield self._select(batch, np.arange(start, stop), progress), stop

    def _select(self, batch: Batch, chosen: Longs, progress: Progress) -> Longs:
        """Graphs that agree in all values so far share one evaluation, until it asks for a further value."""
        matches = np.zeros(len(batch), dtype=bool)
        waiting: list[tuple[Longs, dict[str, Value]]] = [(chosen, {})]
        while waiting:
            group, known = waiting.pop()
            try:
                matches[group] = self._condition_in_batches(partial(_look_up, known, None, progress)) is True
            except _Needed as needed:
                (row,) = needed.args
                parts, left = sorted_by_value(row, batch, group, progress)
                waiting += [(part, known | {row.name: value}) for value, part in parts]
                for index, graph in zip(left.tolist(), batch.graphs(left), strict=True):
                    progress.check()
                    matches[index] = self._condition(partial(_look_up, known, graph, progress)) is True
        return np.flatnonzero(matches)


def _look_up(known: Mapping[str, Value], graph: Graph | None, progress: Progress, row: Property) -> Value:
    if row.name in known:
        return known[row.name]
    if graph is None:
        raise _Needed(row)
    return row.value(graph, progress)

"""The search through all small graphs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.small.batch import Batch
from explorer.algorithms.small.generation import POPULATIONS, Population, all_graphs
from explorer.query.matching import Query
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import UNWATCHED, Progress


@dataclass(frozen=True, eq=False)
class Found:
    """One step of a search."""

    matches: Batch
    tested: int  # in the whole search so far


def population_named(name: str) -> Population:
    if name not in POPULATIONS:
        raise ExplorerError(f"There is no search among {name!r}: choose from {', '.join(POPULATIONS)}")
    return POPULATIONS[name]


def none_found(orders: range, among: str) -> str:
    sizes = (
        f"up to {orders[-1]}"
        if orders[0] <= 1 < orders[-1]
        else " to ".join(map(str, sorted({orders[0], orders[-1]})))
    )
    return (
        f"None among the {POPULATIONS[among].plural} with {sizes} {'vertex' if sizes == '1' else 'vertices'}."
    )


def search(
    orders: Iterable[int], query: Query, among: str = "connected", progress: Progress = UNWATCHED
) -> Iterator[Found]:
    """Each graph with one of these numbers of vertices, once up to isomorphism, smallest first.

    Bad arguments are refused by this call, before any graph is asked for.
    """
    population, wanted = population_named(among), set()
    for n in orders:
        if n < 0:
            raise ExplorerError(f"A graph cannot have {n} vertices.")
        if n > population.most_vertices:
            limit = f"{population.most_vertices} vertices for a search among {population.plural}"
            raise LimitError(f"{n:,} vertices are past the limit of {limit}.")
        wanted.add(n)
    return _search(sorted(wanted), query, population, progress)


def smallest_matches(
    orders: Iterable[int], query: Query, among: str = "connected", progress: Progress = UNWATCHED
) -> Iterator[Found]:
    """Stops at the first order with matches. They come in the last step, those with fewest edges first."""
    tested = 0
    for n in orders:
        rows, before = [np.zeros((0, n), dtype=np.int64)], tested
        for step in search([n], query, among, progress):
            tested = before + step.tested
            rows += [step.matches.rows] if len(step.matches) else []
            yield Found(Batch(rows[0]), tested)
        if len(matches := np.concatenate(rows)):
            ends = sum((matches >> bit & 1).sum(axis=1) for bit in range(n))
            yield Found(Batch(matches[np.argsort(ends, kind="stable")]), tested)
            return


def _search(orders: list[int], query: Query, among: Population, progress: Progress) -> Iterator[Found]:
    tested, quiet = 0, progress.unheard()
    for n in orders:
        share = 0.0
        for batch, later_share in all_graphs(n, among, quiet):
            for places, done in query.matching(batch, quiet):
                fraction = share + (later_share - share) * done / len(batch)
                progress.report(fraction, f"Searching {n} vertices, {tested + done:,} graphs so far")
                yield Found(Batch(batch.rows[places]), tested + done)
            tested, share = tested + len(batch), later_share

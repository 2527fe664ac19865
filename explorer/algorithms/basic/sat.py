"""A satisfiability solver that leaves the GIL free and stops when asked."""

import threading
from collections.abc import Iterable, Iterator

import numpy as np

from explorer.runtime.arrays import Bools, Integers
from explorer.runtime.progress import Progress

Clauses = Integers | Iterable[list[int]]

_CLAUSES_PER_CHECK = 2_000
_SECONDS_PER_CHECK = 0.02


class EffortSpent(Exception):
    """The effort allowed was spent without an answer."""


def satisfy(
    variables: int, formula: Iterable[Clauses], progress: Progress, effort: int | None = None
) -> Bools | None:
    """Values for the variables 1..`variables` (at those indices) that satisfy every clause, or None.

    The formula comes in parts, each a matrix with a clause in each row or any run of lists. `effort` counts
    propagations, not seconds, so that the outcome does not depend on the machine; without it the time is
    exponential at worst. Source: MiniSat, by Eén and Sörensson (2003).
    """
    # Glucose and CaDiCaL are often faster, but may go on for many seconds after an interrupt.
    from pysat.solvers import Minisat22

    with Minisat22() as solver:
        for count, clause in enumerate(_clauses(formula)):
            if count % _CLAUSES_PER_CHECK == 0:
                progress.check()
            solver.add_clause(clause)
        if effort is not None:
            solver.prop_budget(effort)

        outcome: list[bool | Exception | None] = []

        def solve() -> None:
            try:
                outcome.append(solver.solve_limited(expect_interrupt=True))
            except Exception as error:
                outcome.append(error)

        # The solver gets the other thread, so that this one still sees Cancel and Ctrl+C.
        thread = threading.Thread(target=solve, name="SAT solver")
        thread.start()
        try:
            while thread.is_alive():
                progress.check()
                thread.join(_SECONDS_PER_CHECK)
        finally:
            solver.interrupt()
            thread.join()

        if isinstance(outcome[0], Exception):
            raise outcome[0]
        if outcome[0] is None:
            raise EffortSpent
        if not outcome[0]:
            return None
        literals = np.array(solver.get_model() or [], dtype=np.int64)
    values = np.zeros(variables + 1, dtype=np.bool_)
    values[literals[literals > 0]] = True
    return values


def _clauses(formula: Iterable[Clauses]) -> Iterator[list[int]]:
    for part in formula:
        if isinstance(part, np.ndarray):
            for start in range(0, len(part), _CLAUSES_PER_CHECK):
                yield from part[start : start + _CLAUSES_PER_CHECK].tolist()
        else:
            yield from part

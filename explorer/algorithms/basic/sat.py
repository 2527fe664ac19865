"""A satisfiability solver that leaves the GIL free and stops when asked."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from itertools import combinations
from typing import TypeVar

import numpy as np

from explorer.runtime.arrays import Bools, Integers
from explorer.runtime.progress import Progress

Clauses = Integers | Iterable[list[int]]
Result = TypeVar("Result")

_CLAUSES_PER_CHECK = 2_000
_SECONDS_PER_CHECK = 0.02
_MOST_LITERALS_IN_PAIRS = 7


class EffortSpent(Exception):
    """The effort allowed was spent without an answer."""


def satisfy(
    variables: int,
    formula: Iterable[Clauses],
    progress: Progress,
    effort: int | None = None,
    objections: Callable[[Bools], Iterable[list[int]]] = lambda values: (),
) -> Bools | None:
    """Values for the variables 1..`variables` (at those indices) that satisfy every clause, or None.

    The formula comes in parts, each a matrix with a clause in each row or any run of lists. `effort` counts
    propagations, not seconds, so that the outcome does not depend on the machine; without it the time is
    exponential at worst. `objections` gives further clauses that a solution breaks, where there are too many
    to list at the start. Source: MiniSat, by Eén and Sörensson (2003).
    """
    # Glucose and CaDiCaL are often faster, but may go on for many seconds after an interrupt.
    from pysat.solvers import Minisat22

    solver = Minisat22()
    while True:
        for count, clause in enumerate(_clauses(formula)):
            if count % _CLAUSES_PER_CHECK == 0:
                progress.check()
            solver.add_clause(clause)
        if effort is not None:
            solver.prop_budget(effort)
        solved = interruptibly(
            lambda: solver.solve_limited(expect_interrupt=True), solver.interrupt, progress
        )
        if solved is None:
            raise EffortSpent
        if not solved:
            return None
        literals = np.array(solver.get_model() or [], dtype=np.int64)
        values = np.zeros(variables + 1, dtype=np.bool_)
        values[literals[literals > 0]] = True
        if not (broken := list(objections(values))):
            return values
        formula = [broken]


def at_most(
    literals: list[int], bound: int, variables: int, progress: Progress
) -> tuple[list[list[int]], int]:
    """Clauses that let at most `bound` of the literals hold, and the number of variables with their new ones.

    O(bound · literals). Source: the sequential counter of Sinz (2005).
    """
    if bound == 1 and len(literals) <= _MOST_LITERALS_IN_PAIRS:
        return [[-one, -other] for one, other in combinations(literals, 2)], variables
    from pysat.card import CardEnc

    # In the main thread PySAT would take Ctrl+C for itself, and leave Python deaf to it ever after.
    counter = interruptibly(lambda: CardEnc.atmost(literals, bound, variables), lambda: None, progress)
    return counter.clauses, max(variables, counter.nv)


def interruptibly(solve: Callable[[], Result], interrupt: Callable[[], object], progress: Progress) -> Result:
    """Runs a solver in another thread, so that this one still sees Cancel and Ctrl+C.

    Never delete the solver by hand or by `with`. Ctrl+C can cut any wait short, and a solver that is deleted
    while it runs ends the process. It goes when the last thread lets go of it.
    """
    outcome: Future[Result] = Future()

    def work() -> None:
        try:
            outcome.set_result(solve())
        except Exception as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=work, name="SAT solver")
    try:
        thread.start()
        while not wait([outcome], _SECONDS_PER_CHECK).done:
            progress.check()
    except BaseException:
        interrupt()
        while thread.ident is not None and not wait([outcome], _SECONDS_PER_CHECK).done:
            interrupt()
        raise
    return outcome.result()


def _clauses(formula: Iterable[Clauses]) -> Iterator[list[int]]:
    for part in formula:
        if isinstance(part, np.ndarray):
            for start in range(0, len(part), _CLAUSES_PER_CHECK):
                yield from part[start : start + _CLAUSES_PER_CHECK].tolist()
        else:
            yield from part

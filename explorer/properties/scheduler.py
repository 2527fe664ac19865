"""Runs what was asked, so that no slow property holds back a quick one."""

import math
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import chain

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.colouring.chromatic_number import colourings
from explorer.algorithms.distances import summarise
from explorer.algorithms.distances.results import RangeListener
from explorer.model.graph import Graph
from explorer.properties.analysis import Analysis, Finding
from explorer.properties.row import Cost, Property
from explorer.properties.table import PROPERTIES, named, rows_of
from explorer.runtime.progress import UNWATCHED, Progress

# What is computed unless something else is asked for. A task is one of these, or a property's name.
PLAIN_TASKS = ("distances", "colouring", "classes")
DEFAULT_TIME_LIMIT = 30.0
FIRST_TURN_SECONDS = 0.5
SECONDS_PER_EDGE = 2e-6
HEAD_START_SHARE, LONGEST_HEAD_START = 0.25, 5.0  # of the time limit, and in seconds


def tasks_named(words: Iterable[str]) -> list[str]:
    tasks: list[str] = []
    for word in words:
        group = word.strip().lower().replace("coloring", "colouring")
        if group == "all":
            tasks += [*PLAIN_TASKS, *(name for name, row in PROPERTIES.items() if row.part != "classes")]
        else:
            tasks.append(group if group in PLAIN_TASKS else named(word, (*PLAIN_TASKS, "all")).name)
    return list(dict.fromkeys(tasks))


def findings(
    graph: Graph,
    task: str,
    time_limit: float | None,
    progress: Progress = UNWATCHED,
    on_range: RangeListener | None = None,
) -> Iterator[Finding]:
    """One task's results, as they come. The distances are always computed in full."""
    limited = progress.limited(time_limit)
    if task == "distances":
        yield task, summarise(graph, progress=progress, on_range=on_range)
    elif task == "colouring":
        yield from ((task, colouring) for colouring in colourings(graph, limited))
    elif task == "classes":
        yield from in_turns(graph, rows_of(task), limited)
    else:
        yield from ((task, answer) for answer in PROPERTIES[task].answers(graph, limited))


def in_turns(
    graph: Graph, rows: Iterable[Property], progress: Progress = UNWATCHED
) -> Iterator[tuple[str, Answer]]:
    """One answer for each row, in no fixed order: a row that overruns its turn goes to the back."""
    waiting = sorted(rows, key=lambda row: row.cost)
    seconds = FIRST_TURN_SECONDS + SECONDS_PER_EDGE * (graph.n + graph.m)
    while waiting:
        turns, waiting = waiting, []
        for row in turns:
            holds_back_none = row is turns[-1] and not waiting
            turn = progress if holds_back_none else progress.limited(seconds)
            answer = row.answer(graph, turn)
            if answer.settled or progress.expired or not turn.expired:
                yield row.name, answer
            else:
                waiting.append(row)
        seconds *= 8


def analyse(
    graph: Graph,
    tasks: Iterable[str] = PLAIN_TASKS,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress = UNWATCHED,
) -> Analysis:
    """Cheap properties take turns. All other tasks run side by side, so none uses up another's time.

    Threads share one interpreter, so each kind of task gets a head start on the costlier kinds.
    """
    shared, tasks = progress.limited(None), list(tasks)
    limited, rows = shared.limited(time_limit), [PROPERTIES[task] for task in tasks if task in PROPERTIES]
    head_start = min(HEAD_START_SHARE * (math.inf if time_limit is None else time_limit), LONGEST_HEAD_START)
    waves = [
        [findings(graph, task, time_limit, shared) for task in tasks if task in PLAIN_TASKS],
        *(
            [findings(graph, row.name, None, limited) for row in rows if row.cost == cost]
            for cost in (Cost.POLYNOMIAL, Cost.SEARCH)
        ),
    ]
    if cheap := [row for row in rows if row.cost < Cost.POLYNOMIAL]:
        waves[0].append(in_turns(graph, cheap, limited))
    started: list[Future[list[Finding]]] = []
    with ThreadPoolExecutor(len(tasks) or 1, initializer=shared.watch_thread) as pool:
        try:
            for wave in filter(None, waves):
                wait(started, head_start)
                started += [pool.submit(lambda run: [*run], run) for run in wave]
            return Analysis(graph, dict(chain.from_iterable(run.result() for run in started)))
        finally:
            shared.cancel()

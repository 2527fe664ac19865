"""Asking for one verdict, or for all of them."""

import difflib
from collections.abc import Iterator

import numpy as np

from explorer.algorithms.basic.traversal import components, is_connected
from explorer.algorithms.classes.certificates import Certificate, Disconnected, TooSmall, Undecided, Verdict
from explorer.algorithms.classes.table import CLASSES, GraphClass
from explorer.algorithms.classes.wording import listed
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, OutOfTime, Progress
from explorer.runtime.words import counted

FIRST_TURN_SECONDS = 0.5
SECONDS_PER_EDGE = 2e-6


def graph_class(name: str) -> GraphClass:
    if name not in CLASSES:
        close = difflib.get_close_matches(str(name), CLASSES, n=1)
        hint = f"did you mean '{close[0]}'?" if close else f"the classes are {', '.join(CLASSES)}"
        raise ExplorerError(f"there is no class '{name}'; {hint}")
    return CLASSES[name]


def is_member(graph: Graph, name: str, progress: Progress = UNWATCHED) -> bool:
    """The bare answer, without the work of finding a certificate."""
    row = graph_class(name)
    if row.connected and (graph.n < row.least_vertices or not is_connected(graph)):
        return False
    return row.test(graph, progress)


def recognise(graph: Graph, name: str, progress: Progress = UNWATCHED) -> Verdict:
    """Whether the graph is in the class, with a certificate. `member` is None if time runs out."""
    row = graph_class(name)
    try:
        certificate = graph.remember(("certificate", name), lambda: _certify(graph, row, progress))
    except OutOfTime:
        certificate = Undecided("The time limit passed before the test was finished.")
    return Verdict(name, certificate.member, certificate)


def _certify(graph: Graph, row: GraphClass, progress: Progress) -> Certificate:
    progress.check()
    if graph.n < row.least_vertices:
        least = counted(row.least_vertices, "vertex", "vertices")
        return TooSmall(
            f"A member of this class has at least {least}, and this graph has {graph.n or 'none'}."
        )
    if row.connected and not is_connected(graph):
        label = components(graph).label
        pair = np.array([0, np.argmax(label != label[0])])
        return Disconnected(f"No path links {listed(graph, pair)}, and all members are connected.", pair)
    return row.certify(graph, progress)


def recognise_all(graph: Graph, progress: Progress = UNWATCHED) -> Iterator[Verdict]:
    """A verdict for each class, in no fixed order: a test that overruns its turn goes to the back."""
    waiting = sorted(CLASSES, key=lambda name: CLASSES[name].cost)
    seconds = FIRST_TURN_SECONDS + SECONDS_PER_EDGE * (graph.n + graph.m)
    while waiting:
        turns, waiting = waiting, []
        for name in turns:
            holds_back_none = name == turns[-1] and not waiting
            verdict = recognise(graph, name, progress if holds_back_none else progress.limited(seconds))
            if verdict.member is None and not progress.expired:
                waiting.append(name)
            else:
                yield verdict
        seconds *= 8

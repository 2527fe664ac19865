"""A class's answer in the form that the checkers and the hosts take."""

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.classes.certificates import Verdict
from explorer.model.graph import Graph
from explorer.properties.row import Property
from explorer.properties.table import named
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress


def verdict(row: Property, answer: Answer) -> Verdict:
    return Verdict(row.name, bool(answer.value) if answer.settled else None, row.reason(answer))


def recognise(graph: Graph, name: str, progress: Progress = UNWATCHED) -> Verdict:
    """Whether the graph is in the class, with a certificate. `member` is None if time runs out."""
    if not (row := named(name, kind="class")).is_class:
        raise ExplorerError(f"{row.name} is a number, not a class")
    return verdict(row, row.answer(graph, progress))

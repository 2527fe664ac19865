"""One row of the table: a number or a class, and how it is asked."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, replace
from enum import IntEnum
from typing import Any

import numpy as np

from explorer.algorithms.basic.answers import Answer, Value
from explorer.algorithms.basic.traversal import components, is_connected
from explorer.algorithms.basic.witnesses import Witness
from explorer.algorithms.classes.certificates import Certificate, Disconnected, TooSmall, Undecided
from explorer.algorithms.classes.wording import listed
from explorer.algorithms.small.batch import Bitwise
from explorer.model.graph import Graph
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import UNWATCHED, OutOfTime, Progress
from explorer.runtime.words import counted, sentence


class Cost(IntEnum):
    """Cheaper properties are tried first, by the scheduler and by `and` and `or`."""

    COUNT = 0
    LINEAR = 1
    NEAR_LINEAR = 2
    DISTANCES = 3  # about a search from every vertex
    POLYNOMIAL = 4
    SEARCH = 5  # exponential at worst


@dataclass(frozen=True)
class Property:
    """A number, or with a `noun` a class. `find` gives one answer, a certificate, or ever better answers."""

    name: str
    title: str
    definition: str
    find: Callable[[Graph, Progress], Answer | Certificate | Iterable[Answer]]
    cost: Cost
    _: KW_ONLY
    noun: str = ""  # completes "This graph is ..."
    spellings: str = ""  # further names, with spaces between
    bare: Callable[[Graph, Progress], Value] | None = None  # the value alone, where that is less work
    bitwise: Bitwise | None = None  # for batches; by default the kernel of this name in algorithms/small
    least_vertices: int = 0  # unless 0, members are connected too, and the functions may assume both
    part: str = ""  # the part of the plain analysis that reports it

    @property
    def is_class(self) -> bool:
        return bool(self.noun)

    @property
    def unknown(self) -> Answer:
        reason = Undecided("The time limit passed before the test was finished.")
        return Answer(False, True, reason) if self.is_class else Answer(0, math.inf, reason)

    def answers(self, graph: Graph, progress: Progress = UNWATCHED) -> Iterator[Answer]:
        """At least one, each better than the last. That is settled unless time runs out or a limit is met."""
        settled: list[Answer] = graph.remember(("answer", self.name), list)
        best = None
        try:
            for best in settled[:1] or self._search(graph, progress):
                if best.settled:
                    settled[:] = [best]
                yield best
        except OutOfTime:
            if best is None:
                yield self.unknown
        except LimitError as error:
            known, reason = best or replace(self.unknown, witness=None), f"{sentence(str(error))}."
            yield replace(
                known, witness=known.witness.followed_by(reason) if known.witness else Undecided(reason)
            )

    def answer(self, graph: Graph, progress: Progress = UNWATCHED) -> Answer:
        *_, best = self.answers(graph, progress)
        return best

    def value(self, graph: Graph, progress: Progress = UNWATCHED) -> Value:
        """Exact, or OutOfTime or LimitError. It may be infinite, and is None where there is none."""
        return graph.remember(("value", self.name), lambda: self._value(graph, progress))

    def _value(self, graph: Graph, progress: Progress) -> Value:
        if self.least_vertices and (graph.n < self.least_vertices or not is_connected(graph)):
            return False
        if self.bare is not None:
            return self.bare(graph, progress)
        for best in graph.remember(("answer", self.name), list)[:1] or self._search(graph, progress):
            if best.settled:
                return best.value
        progress.check()
        raise LimitError(f"this graph is past the limit of the search for {self.name}")

    def _search(self, graph: Graph, progress: Progress) -> Iterable[Answer]:
        if self.is_class:
            progress.check()
        found = self._excluded(graph) or self.find(graph, progress)
        if isinstance(found, Certificate):
            return [Answer.exactly(found.member, found)]
        return [found] if isinstance(found, Answer) else found

    def _excluded(self, graph: Graph) -> Certificate | None:
        if graph.n < self.least_vertices:
            least = counted(self.least_vertices, "vertex", "vertices")
            return TooSmall(
                f"A member of this class has at least {least}, and this graph has {graph.n or 'none'}."
            )
        if self.least_vertices and not is_connected(graph):
            label = components(graph).label
            pair = np.array([0, np.argmax(label != label[0])])
            return Disconnected(f"No path links {listed(graph, pair)}, and all members are connected.", pair)
        return None

    def reason(self, answer: Answer) -> Witness:
        """The witness, or the definition where the answer brings none."""
        return answer.witness or Witness(self.definition)

    def to_json(self, graph: Graph, answer: Answer) -> dict[str, Any]:
        """There is always a witness, so that scripts need no special case."""
        return replace(answer, witness=self.reason(answer)).to_json(graph)

    def brief(self, answer: Answer) -> str:
        """The answer in a word or two: yes, 4, or 3–5."""
        if self.is_class:
            return ("yes" if answer.value else "no") if answer.settled else "unknown"
        if answer.settled:
            return number_text(answer.value)
        if answer.upper == math.inf:
            return f"≥ {number_text(answer.lower)}" if answer.lower else "unknown"
        return f"{number_text(answer.lower)}–{number_text(answer.upper)}"

    def statement(self, answer: Answer) -> str:
        if not self.is_class:
            return f"{self.title}: {self.brief(answer)}"
        if answer.settled:
            return f"This graph is {self.noun}" if answer.value else f"This graph is not {self.noun}"
        return f"Whether this graph is {self.noun} is not known"


def number_text(value: Value) -> str:
    if value is None or value == math.inf:
        return "–" if value is None else "∞"
    if value >= 10**15:
        digits = math.log10(value) + 1e-12
        return f"≈ {math.floor(1000 * 10 ** (digits % 1)) / 1000:g}e{int(digits)}"
    return f"{int(value):,}" if value == int(value) else f"{float(value):,.6g}"

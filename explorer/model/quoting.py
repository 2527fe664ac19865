"""Sentences that quote names, and stay right when a vertex is renamed."""

import re
from functools import cached_property
from typing import Any

import numpy as np

from explorer.model.graph import Graph

# Unicode sets this code point aside for a program's own use, so no sentence of ours holds it.
_QUOTE = "\ufdd0"


class Nameless(Graph):
    """A graph with stand-ins for its names. `filled_in` puts the real ones into what was said about it."""

    def name(self, vertex: int | np.integer[Any]) -> str:
        return f"{_QUOTE}{vertex}{_QUOTE}"

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(map(self.name, range(self.n)))


def filled_in(text: str, graph: Graph) -> str:
    return re.sub(f"{_QUOTE}([0-9]+){_QUOTE}", lambda match: graph.name(int(match[1])), text)

"""How a graph was built around its first vertices: enough to do it again, and so to explain it."""

from dataclasses import dataclass

import numpy as np

from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Origin:
    construction: str
    result: Graph
    input_size: int
    positions: Floats | None = None  # of the input, where its drawing decided the result
    colours: Ints | None = None  # of the input, where its colouring did

    def describes(self, graph: Graph) -> bool:
        """Names do not matter."""
        return graph.is_renaming_of(self.result) or (
            np.array_equal(graph.indptr, self.result.indptr)
            and np.array_equal(graph.indices, self.result.indices)
        )

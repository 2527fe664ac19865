"""What the paper's algorithms return. Outside their classes they can be wrong, so it is an estimate."""

from dataclasses import dataclass

from explorer.algorithms.basic.traversal import is_connected
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.errors import ExplorerError


class OutsideClass(ExplorerError):
    """The run met something that no member of the algorithm's class has."""


@dataclass(frozen=True, eq=False)
class Estimate:
    value: int  # the paper's answer: the diameter, if the graph is in the class
    far_vertex: int  # in the class, a vertex of that eccentricity
    upper_bounds: Ints | None  # on each vertex's eccentricity; these hold on every graph
    proved: bool  # whether the run itself proves `value`, whatever the graph
    branch: str = ""  # "refinement" or "sampling", where the run chose between them


def require_connected(graph: Graph) -> None:
    if not is_connected(graph):
        raise OutsideClass("the graph is not connected" if graph.n else "the graph has no vertices")

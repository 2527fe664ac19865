"""Layouts: positions for the vertices, seeded, with the components packed side by side."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.layout.auto import auto_layout
from explorer.algorithms.layout.circular import circular_layout
from explorer.algorithms.layout.extension import extend_layout
from explorer.algorithms.layout.levels import layers_layout, rings_layout, rows_layout
from explorer.algorithms.layout.plane import plane_layout
from explorer.algorithms.layout.stress import stress_layout
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress

__all__ = ["LAYOUTS", "Layout", "extend_layout", "layout"]


@dataclass(frozen=True)
class Layout:
    title: str
    description: str
    place: Callable[[Graph, int, int | None, Progress], Floats]  # from a seed and perhaps a root


LAYOUTS = {
    "auto": Layout(
        "Automatic",
        "A small graph with its symmetries and, if there is room, without crossings; a large one by stress.",
        lambda graph, seed, root, progress: auto_layout(graph, seed, progress),
    ),
    "stress": Layout(
        "Stress",
        "Distances on the page follow distances in the graph.",
        lambda graph, seed, root, progress: stress_layout(graph, seed, progress),
    ),
    "planar": Layout(
        "Planar",
        "Straight edges that do not cross, for a planar graph.",
        lambda graph, seed, root, progress: plane_layout(graph, seed, progress),
    ),
    "circular": Layout(
        "Circular",
        "Each component on a circle, in an order with few crossings.",
        lambda graph, seed, root, progress: circular_layout(graph, seed, progress),
    ),
    "rows": Layout(
        "Rows by side or colour",
        "A row for each side of a bipartite graph, or else for each colour.",
        lambda graph, seed, root, progress: rows_layout(graph, progress),
    ),
    "layers": Layout(
        "Layers from a vertex",
        "A layer for each distance from the selected vertex, or from one near the middle.",
        lambda graph, seed, root, progress: layers_layout(graph, root, progress),
    ),
    "rings": Layout(
        "Rings by eccentricity",
        "A ring for each eccentricity: the centre inside, the periphery outside.",
        lambda graph, seed, root, progress: rings_layout(graph, seed, progress),
    ),
}


def layout(
    graph: Graph, name: str = "auto", seed: int = 0, root: int | None = None, progress: Progress = UNWATCHED
) -> Floats:
    """Positions of shape (n, 2). Only "layers" uses the root."""
    if name not in LAYOUTS:
        raise ExplorerError(f"there is no layout called {name!r}; choose from {', '.join(LAYOUTS)}")
    if root is not None and not 0 <= root < graph.n:
        raise ExplorerError(f"the root {root} is not one of the graph's {graph.n:,} vertices")
    progress.check()
    return LAYOUTS[name].place(graph, seed % 2**64, root, progress) if graph.n else np.zeros((0, 2))

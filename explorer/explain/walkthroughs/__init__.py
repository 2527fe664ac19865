"""The paper's algorithms step by step on any graph, as pictures made from what the real runs record."""

from explorer.algorithms.basic.traversal import components
from explorer.explain.planar import walk_through as planar_steps
from explorer.explain.walkthroughs import bipartite, chordal_bipartite, chromatic, colouring, split
from explorer.figure.marks import Picture
from explorer.model.document import Document
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress

WALKTHROUGHS = {
    "bipartite": "Diameter of a bipartite absolute retract",
    "chordal_bipartite": "Eccentricities of a chordal bipartite graph",
    "colouring": "Colouring an absolute retract",
    "chromatic": "Diameter of a k-chromatic absolute retract",
    "split": "Diameter of a split graph",
    "planar": "Building a planar absolute retract",
}
_STEPS = {
    "bipartite": bipartite.steps,
    "chordal_bipartite": chordal_bipartite.steps,
    "colouring": colouring.steps,
    "chromatic": chromatic.steps,
    "split": split.steps,
}


def walk_through(
    document: Document, name: str, seed: int = 0, progress: Progress = UNWATCHED
) -> list[Picture]:
    """The steps. Outside the algorithm's class they go as far as it does, and the last shows why."""
    if name not in WALKTHROUGHS:
        raise ExplorerError(
            f"There is no walk-through called {name!r}: choose from {', '.join(WALKTHROUGHS)}"
        )
    if name == "planar":
        return planar_steps(document, progress=progress)
    graph = document.graph
    if graph.n == 0:
        raise ExplorerError("The graph has no vertices: draw or open one to walk through")
    if (count := components(graph).count) > 1:
        raise ExplorerError(
            f"This walk-through needs a connected graph, and this one has {count:,} components"
        )
    pictures = []
    for picture in _STEPS[name](graph, seed, progress):
        progress.check()
        pictures.append(picture)
    return pictures

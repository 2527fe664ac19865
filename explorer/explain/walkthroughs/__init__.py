"""The paper's algorithms and claims step by step, as pictures made from what the real runs record."""

from explorer.algorithms.basic.traversal import components
from explorer.algorithms.distances.certify import check_sample
from explorer.algorithms.layout.placing import laid_out
from explorer.explain.planar import walk_through as planar_steps
from explorer.explain.walkthroughs import (
    bipartite,
    chordal_bipartite,
    chromatic,
    colouring,
    conditions,
    helly,
    ordering,
    split,
    strongly_chordal,
    treewidth,
)
from explorer.figure.marks import Picture
from explorer.model.document import Document
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress

WALKTHROUGHS = {
    "helly": "Diameter of a Helly graph",
    "bipartite": "Diameter of a bipartite absolute retract",
    "ordering": "A maximum neighbourhood ordering",
    "strongly_chordal": "Centre of a strongly chordal graph",
    "chordal_bipartite": "Eccentricities of a chordal bipartite graph",
    "colouring": "Colouring an absolute retract",
    "conditions": "Three conditions for a k-chromatic absolute retract",
    "chromatic": "Diameter of a k-chromatic absolute retract",
    "split": "Diameter of a split graph",
    "planar": "Building a planar absolute retract",
    "treewidth": "Treewidth of an Apollonian network or a grid retract",
}
_SAMPLING_STEPS = {"bipartite": bipartite.steps, "chromatic": chromatic.steps, "helly": helly.steps}
_STEPS_WITH_OWN_DRAWINGS = {"strongly_chordal": strongly_chordal.steps, "treewidth": treewidth.steps}
_STEPS = {
    "ordering": ordering.steps,
    "chordal_bipartite": chordal_bipartite.steps,
    "colouring": colouring.steps,
    "conditions": conditions.steps,
    "split": split.steps,
}


def walk_through(
    document: Document, name: str, seed: int = 0, progress: Progress = UNWATCHED, sample: float | None = None
) -> list[Picture]:
    """The steps. Outside the algorithm's class they go as far as it does, and the last shows why.

    With `sample`, an algorithm that can sample does so, and draws that share of the vertices.
    """
    if name not in WALKTHROUGHS:
        raise ExplorerError(
            f"There is no walk-through called {name!r}: choose from {', '.join(WALKTHROUGHS)}"
        )
    check_sample(name, sample)
    if name == "planar":
        return planar_steps(document, progress=progress)
    graph = document.graph
    if graph.n == 0:
        raise ExplorerError("The graph has no vertices: draw or open one to walk through")
    if (count := components(graph).count) > 1:
        raise ExplorerError(
            f"This walk-through needs a connected graph, and this one has {count:,} components"
        )
    if name in _SAMPLING_STEPS:
        steps = _SAMPLING_STEPS[name](graph, seed, progress, sample)
    elif name in _STEPS_WITH_OWN_DRAWINGS:
        steps = _STEPS_WITH_OWN_DRAWINGS[name](laid_out(document, progress=progress), seed, progress)
    else:
        steps = _STEPS[name](graph, seed, progress)
    pictures = []
    for picture in steps:
        progress.check()
        pictures.append(picture)
    return pictures

"""The graphs that are built around an input: their table, their documents, and building one again."""

from dataclasses import replace

import numpy as np

from explorer.algorithms.hulls import HULLS, Hull, hull
from explorer.algorithms.planar import PlanarRetract, planar_retract
from explorer.explain.hulls import hull_document
from explorer.explain.planar import positions_to_build_on, retract_document
from explorer.model.document import Document
from explorer.model.origin import Origin
from explorer.runtime.arrays import Ints
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress

Built = Hull | PlanarRetract

# Each construction, with the class that its results are in.
CLASS_OF = {
    "compact": "planar_retract",
    "paper": "planar_retract",
    "helly": "helly",
    "bipartite": "bipartite_retract",
    "chromatic": "chromatic_retract",
}


def construct(
    name: str, source: Document, colouring: Ints | None = None, progress: Progress = UNWATCHED
) -> Built:
    """The verified result. Only a k-chromatic hull uses the colouring."""
    if name in HULLS:
        return hull(source.graph, name, colouring, progress)
    return planar_retract(source.graph, name, positions_to_build_on(source, progress), progress)


def built_document(
    built: Built, source: Document, drawn: bool = True, progress: Progress = UNWATCHED, bent: bool = True
) -> Document:
    """The result with the input's data and styles, and with its origin. Unless `bent`, edges are straight."""
    n = source.graph.n
    if isinstance(built, Hull):
        colours = built.colour[:n] if built.into == "chromatic" else None
        origin = Origin(built.into, built.graph, n, colours=colours)
        return replace(hull_document(built, source, drawn, progress), origin=origin)
    own = (
        retract_document(built, "" if bent else "relaxed", progress, source)
        if drawn
        else Document.of(built.graph, marked=np.arange(n))
    )
    return replace(
        source.carried_into(own),
        origin=Origin(built.construction, built.graph, n, positions_to_build_on(source)),
    )


def rebuilt(document: Document, progress: Progress = UNWATCHED) -> Built:
    """What the document's origin says was built, made and verified afresh, under the present names."""
    origin = document.valid_origin
    assert origin is not None
    if origin.construction not in CLASS_OF:
        raise ExplorerError(f"this version has no construction {origin.construction!r}")
    source = Document.of(document.graph.induced(np.arange(origin.input_size)), origin.positions)
    built = construct(origin.construction, source, origin.colours, progress)
    if not origin.describes(built.graph):
        raise ExplorerError("building it again from its input gives another graph")
    return replace(built, graph=document.graph)

"""The graph that a name such as "Petersen", "the Heawood graph" or "K3,3" stands for."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from explorer.algorithms.classes.free_of import pattern_named
from explorer.explain.gallery import named
from explorer.explain.gallery.example import Example
from explorer.model.document import Document
from explorer.model.graph import Graph

_LONGEST_NAME = 60
_IN_NETWORKX = {
    "chvatal": "chvatal_graph",
    "cube": "cubical_graph",
    "hoffmansingleton": "hoffman_singleton_graph",
    "mobiuskantor": "moebius_kantor_graph",
    "octahedron": "octahedral_graph",
    "pappus": "pappus_graph",
    "tetrahedron": "tetrahedral_graph",
    "tutte": "tutte_graph",
}


def _letters(name: str) -> str:
    bare = re.sub(r"^the |^graphs\.|graph(?:\(\))?$", "", unicodedata.normalize("NFKD", name).lower())
    return re.sub("[^a-z0-9]", "", bare.replace("oe", "o").replace("hedral", "hedron"))


def maker_of(text: str) -> tuple[str, Callable[[], Document]] | None:
    """The graph's title, and how to make it. Those of the gallery come with their drawing."""
    name = text.strip()
    # A line break, a comma or an arrow between words makes an edge list of them.
    if len(name) > _LONGEST_NAME or re.search(r"[\n\t;>]|--|,\D", name):
        return None
    bare, letters = re.sub(r"(?i)^the | graph$", "", unicodedata.normalize("NFKC", name)), _letters(name)
    if (graph := pattern_named(bare)) is not None:
        return bare, partial(Document, graph)
    for example in named.EXAMPLES:
        if letters.isalpha() and letters in (_letters(example.name), _letters(example.title)):
            return example.title, partial(_without_highlights, example)
    return (name, partial(_from_networkx, _IN_NETWORKX[letters])) if letters in _IN_NETWORKX else None


def _without_highlights(example: Example) -> Document:
    return replace(example.document(), highlights=())


def _from_networkx(function: str) -> Document:
    import networkx

    return Document(Graph.from_networkx(getattr(networkx, function)()))

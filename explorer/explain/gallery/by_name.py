"""The graph that a name such as "Petersen", "the Heawood graph" or "K3,3" stands for."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from explorer.algorithms.classes.free_of import NAMED, pattern_named
from explorer.explain.gallery import named
from explorer.explain.gallery.example import Example
from explorer.model.document import Document
from explorer.model.graph import Graph

_LONGEST_NAME = 60
_IN_NETWORKX = {
    "Chvátal graph": "chvatal_graph",
    "Cube": "cubical_graph",
    "Hoffman–Singleton graph": "hoffman_singleton_graph",
    "Möbius–Kantor graph": "moebius_kantor_graph",
    "Octahedron": "octahedral_graph",
    "Pappus graph": "pappus_graph",
    "Tetrahedron": "tetrahedral_graph",
    "Tutte graph": "tutte_graph",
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
    for title, function in _IN_NETWORKX.items():
        if letters == _letters(title):
            return title, partial(_from_networkx, function)
    return None


def further_names() -> list[str]:
    """The fixed names that `maker_of` knows besides those of the gallery."""
    in_gallery = {_letters(example.title) for example in named.EXAMPLES}
    return [name for name in (*map(str.capitalize, NAMED), *_IN_NETWORKX) if _letters(name) not in in_gallery]


def _without_highlights(example: Example) -> Document:
    return replace(example.document(), highlights=())


def _from_networkx(function: str) -> Document:
    import networkx

    return Document(Graph.from_networkx(getattr(networkx, function)()))

"""Writing node-link JSON."""

import json
from collections.abc import Iterator
from typing import Any

from explorer.formats.common import looks, output
from explorer.formats.common.source import SIGNATURE
from explorer.model.columns import Owner
from explorer.model.document import Document
from explorer.runtime.progress import Progress

_json = json.JSONEncoder(ensure_ascii=False).encode
_LISTS: dict[Owner, tuple[str, tuple[str, ...]]] = {
    "vertex": ("nodes", ("id",)),
    "edge": ("edges", ("source", "target")),
}


def write(document: Document, progress: Progress) -> Iterator[str]:
    """As networkx writes it. "graph" says which keys are the drawing."""
    ids = output.spelt(document.graph.names, _json, progress)
    about: dict[str, Any] = {"creator": SIGNATURE}
    parts: dict[Owner, list[output.Part]] = {}
    for owner, (key, reserved) in _LISTS.items():
        fields = output.fields(document, owner, False, reserved)
        about[key] = {field.title: field.key.removeprefix(looks.DRAWN) for field in fields if field.key}
        parts[owner] = [
            output.filling(
                f", {_json(output.unreserved(field.title, reserved)).replace('%', '%%')}: %s",
                field.cells,
                _json,
            )
            for field in fields
        ]

    def node(vertex: int, rest: str) -> str:
        return f',\n  {{"id": {ids[vertex]}{rest}}}'

    yield f'{{\n "graph": {_json(about)},\n "directed": false,\n "multigraph": false,\n "nodes": ['
    yield from _without_first_comma(output.vertex_lines(document, node, parts["vertex"], progress))
    yield '\n ],\n "edges": ['
    edge = ',\n  {"source": %s, "target": %s%s}'
    yield from _without_first_comma(
        output.edge_lines(output.along_arrows(document), edge, ids, progress, parts["edge"])
    )
    yield "\n ]\n}\n"


def _without_first_comma(texts: Iterator[str]) -> Iterator[str]:
    yield next(texts, "")[1:]
    yield from texts

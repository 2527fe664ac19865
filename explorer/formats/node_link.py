"""JSON with a list of nodes and a list of links: d3, networkx, Cytoscape, graphology, vis.js, JSON Graph."""

from __future__ import annotations

import json
import re
from array import array
from collections.abc import Iterator
from typing import Any

from explorer.formats import literal, retract
from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.json_text import JsonText
from explorer.formats.common.names import as_integer
from explorer.formats.common.options import shown
from explorer.formats.common.source import Source
from explorer.model.document import Document

START = re.compile(r'(?:\s++|//[^\n]*+)*+(?:\[\s*+)?\{\s*+"(?:[^"\\\n]|\\.)*+"\s*+:')
_NODES, _LINKS = ("nodes", "vertices"), ("links", "edges", "adjacency")
_WRAPPERS = ("graph", "graphs", "elements", "data")
_MATRICES = ("matrix", "adjacency_matrix", "adjacencymatrix")
_COUNTS = ("n", "num_nodes", "num_vertices", "order")
_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("v", "w"), ("u", "v"), ("start", "end"))


def read(source: Source) -> Iterator[Document]:
    text = JsonText(source, source.text())
    if not START.match(text.text):
        yield from literal.documents_in(source, text.text)
        return
    loose_links: list[int] = []  # JSON Lines, with an edge on each
    for root in text.roots():
        if text.sign(root) == "{" and _has_ends(text.members(root)):
            loose_links.append(root)
        else:
            yield from _graphs_at(text, root)
    if len(loose_links) == 1 and (columns := _columns(text.value(loose_links[0]))):
        graph = _Graph(text, {})
        if len(columns[0]) != len(columns[1]):
            raise text.error(loose_links[0], "the two lists of the links' ends differ in length")
        for ends in zip(*columns, strict=True):
            graph.take_link(list(ends), loose_links[0], None)
        yield graph.document()
    elif loose_links:
        graph = _Graph(text, {})
        for place in loose_links:
            graph.take_link(text.value(place), place, None)
        yield graph.document()


def _lower(members: dict[str, Any]) -> dict[str, Any]:
    return {key.strip().lower(): value for key, value in members.items()}


def _has_ends(members: dict[str, Any]) -> bool:
    keys = _lower(members)
    return any(tail in keys and head in keys for tail, head in _ENDS[:3]) and not keys.keys() & {
        *_NODES,
        *_LINKS,
    }


def _columns(link: dict[str, Any]) -> list[list[Any]]:
    """The tails and the heads, where one object has a list of each, as a data frame's does."""
    keys = _lower(link)
    both = next([keys[tail], keys[head]] for tail, head in _ENDS if tail in keys and head in keys)
    return both if all(isinstance(ends, list) for ends in both) else []


def _graphs_at(text: JsonText, place: int) -> Iterator[Document]:
    if text.sign(place) == "[":
        first = next(text.items(place), None)
        keys = _lower(text.members(first)) if first is not None else {}
        if keys.keys() & {*_NODES, *_LINKS, "graph"} or first is None:
            for item in text.items(place):
                yield from _graphs_at(text, item)
        else:
            yield _Graph(text, {"elements" if "data" in keys else "links": place}).document()
        return
    exact = text.members(place)
    members = {"nodes": exact["V"], "edges": exact["E"]} if exact.keys() == {"V", "E"} else _lower(exact)
    if retract.is_retract(text, exact):
        yield retract.document_at(text, place)
    elif members.keys() & {*_NODES, *_LINKS}:
        yield _Graph(text, members).document()
    elif matrix := next((members[key] for key in _MATRICES if key in members), None):
        yield from literal.documents_in(text.source, text.text, matrix, text.end(matrix))
    elif inner := next(
        (members[key] for key in _WRAPPERS if text.sign(members.get(key, len(text.text))) in ("[", "{")), None
    ):
        yield from _graphs_at(text, inner)
    elif all(text.sign(start) in "[{" for start in exact.values()):
        yield from literal.documents_in(text.source, text.text, place, text.end(place))
    else:
        raise text.error(place, 'this object has neither "nodes" nor "links", and is no adjacency list')


def _key(value: Any) -> str | None:
    """An id as text; 1, 1.0 and "1" are one id. networkx writes a tuple as a list."""
    if isinstance(value, dict):
        value = next((value[key] for key in ("id", "key", "name", "index") if key in value), None)
    if value is None or isinstance(value, str | int):
        return None if value is None else str(value)
    if isinstance(value, list):
        return "(" + json.dumps(value, ensure_ascii=False)[1:-1] + ")"
    return as_integer(str(value)) or str(value)


def _flattened(item: dict[str, Any]) -> dict[str, Any]:
    """With the fields that various programs keep one level down."""
    fields: dict[str, Any] = {}
    for key in ("metadata", "value", "attributes", "position", "data"):
        if isinstance(item.get(key), dict):
            fields |= item[key]
    fields |= item
    return fields if "".join(fields).islower() else _lower(fields) | fields


class _Graph:
    def __init__(self, text: JsonText, members: dict[str, int]) -> None:
        self.text = text
        self.members = members
        self.builder = Builder(text.source, text.line)
        self.listed = 0  # how many vertices the file lists; with none, the links make them
        self.has_ids = False
        self.has_bare_ids = False  # the nodes are plain values, and so all that links could name
        self.by_index = array("i")  # the ends of the links, if all are places in the list of nodes
        self.by_id = array("i")  # the same, if all are ids
        self.no_index: tuple[int, int | None, str] | None = None  # the first end that is not
        self.no_id: tuple[int, int | None, str] | None = None

    def _items(self, *keys: str) -> Iterator[tuple[int, int, Any]]:
        for key in (key for key in keys if key in self.members):
            place, count = self.members[key], 0
            if key in _NODES and self.text.sign(place).isdigit():
                n = self.text.value(place)
                if isinstance(n, int):
                    self.text.source.check_size(self.text.line(place), vertices=n)
                    yield from ((place, 0, vertex) for vertex in range(n))
                    continue
            for batch in self.text.batches(place, f'"{key}"', "[{"):
                if isinstance(batch, dict):
                    batch = [
                        (value if isinstance(value, dict) else {"label": value}) | {"id": name}
                        if key in _NODES
                        else value
                        for name, value in batch.items()
                    ]
                for index, item in enumerate(batch, count):
                    yield place, index, item
                count += len(batch)

    def _line(self, place: int, index: int | None) -> int:
        listed = index is not None and self.text.sign(place) in "[{"
        return self.text.line(self.text.item(place, index or 0) if listed else place)

    def document(self) -> Document:
        for place, index, item in self._items(*_NODES, "elements"):
            if "elements" not in self.members or not (isinstance(item, dict) and _has_ends(_flattened(item))):
                self.take_node(item, place, index)
        self.listed = len(self.builder.number)
        for place, index, item in self._items("links", "edges", "elements"):
            if "elements" not in self.members or (isinstance(item, dict) and _has_ends(_flattened(item))):
                self.take_link(item, place, index)
        ids = list(self.builder.number) if "adjacency" in self.members else []
        for place, index, item in self._items("adjacency"):
            if not isinstance(item, list) or index >= len(ids):
                raise self.text.source.error(
                    self._line(place, index), "this is no list of a node's neighbours"
                )
            self.builder.edges.from_both_ends = True
            for neighbour in item:
                self.take_link([ids[index], neighbour], place, index)
        self._note_what_is_missing()
        self.builder.edges.directed |= (
            "directed" in self.members and self.text.sign(self.members["directed"]) == "t"
        )
        self.builder.edges.ends = self._ends()
        return self.builder.document()

    def _note_what_is_missing(self) -> None:
        notes, found = self.builder.edges.notes, len(self.builder.number)
        if self.members.keys() & _NODES and found and not self.members.keys() & _LINKS:
            notes.append('There are no "links" or "edges", so the file lists vertices only.')
        for key in sorted(self.members.keys() & _COUNTS):
            place = self.members[key]
            if self.text.sign(place).isdigit() and self.text.value(place) > found:
                notes.append(f'Ignored "{key}", which counts more vertices than the file names.')

    def take_node(self, item: Any, place: int, index: int) -> None:
        builder = self.builder
        fields = _flattened(item) if isinstance(item, dict) else {"id": item}
        key = _key(fields.get("id", fields.get("key", fields.get("v"))))
        label = next(
            (_key(fields[name]) for name in ("label", "name") if isinstance(fields.get(name), str | int)),
            None,
        )
        self.has_ids |= key is not None
        self.has_bare_ids |= not isinstance(item, dict)
        if key is None:
            # Without ids, links may name a label; a label that comes twice is no id.
            key = (
                label if label and label not in builder.number else str(index) if not label else f"\0{index}"
            )
        if key in builder.number:
            raise self.text.source.error(self._line(place, index), f"a second node has the id {shown(key)}")
        vertex = builder.vertex(key, place)
        if label:
            builder.labels[vertex] = label
        point = fields.get("pos", fields.get("position"))
        if "x" in fields or "fx" in fields:
            x, y = (coordinate(fields.get(axis, fields.get("f" + axis))) for axis in "xy")
            builder.locate(vertex, x, -y if "attributes" in fields else y)
        elif isinstance(point, list) and len(point) >= 2:
            builder.locate(vertex, coordinate(point[0]), -coordinate(point[1]))

    def take_link(self, item: Any, place: int, index: int | None) -> None:
        ends, weight = None, None
        if isinstance(item, dict):
            fields = item if "source" in item and "attributes" not in item else _flattened(item)
            for tail, head in _ENDS:
                if tail in fields and head in fields:
                    ends, weight = (fields[tail], fields[head]), fields.get("weight", fields.get("value"))
                    break
        elif isinstance(item, list) and len(item) in (2, 3):
            ends, weight = (item[0], item[1]), (item[2:] or [None])[0]
        self.builder.edges.weighted |= isinstance(weight, int | float) and weight != 1
        for end in ends or (None,):
            key = _key(end)
            if key is None:
                raise self.text.source.error(
                    self._line(place, index), 'this link needs a "source" and a "target"'
                )
            vertex = self.builder.number.get(key) if self.listed else self.builder.vertex(key, place)
            if vertex is not None:
                self.by_id.append(vertex)
            elif self.no_id is None:
                self.no_id = place, index, key
            if self.no_index is None:
                typed = (not isinstance(end, str) or not self.has_ids) and "data" not in item
                if typed and key.isdecimal() and len(key) < 10 and int(key) < self.listed:
                    self.by_index.append(int(key))
                else:
                    self.no_index = place, index, key

    def _ends(self) -> array[int]:
        source, wanted = self.text.source, self.text.source.options.links
        if wanted is None and self.no_id is None:
            # networkx's keys say that it wrote ids; d3 before version 4 knew indices only.
            certain = (
                self.no_index
                or self.has_bare_ids
                or self.by_id == self.by_index
                or self.members.keys() & {"multigraph", "directed"}
            )
            if not certain and self.has_ids:
                line = self.text.line(min(self.members.values()))
                raise source.ambiguous(
                    line,
                    "the numbers in the links fit both the ids of the nodes and their places in the list",
                    ("links", "ids", "they are ids"),
                    ("links", "indices", "they are places, counted from 0"),
                )
            wanted = "ids" if self.has_ids or self.no_index else "indices"
        if wanted is None:
            # Numbers among numeric ids, one of which is missing, are a damaged file and not indices.
            numeric_ids = self.has_ids and all(key.isdecimal() for key in self.builder.number)
            if (
                self.no_index is None
                and numeric_ids
                and 2 * len(self.by_id) > len(self.by_index)
                and self.no_id
            ):
                raise source.ambiguous(
                    self._line(*self.no_id[:2]),
                    f"a link names {shown(self.no_id[2])}, which is the id of no node",
                    ("links", "indices", "the numbers are places in the list of nodes, counted from 0"),
                )
            wanted = (
                "ids"
                if self.no_index and (self.has_ids or len(self.by_id) > len(self.by_index))
                else "indices"
            )
        if fault := self.no_id if wanted == "ids" else self.no_index:
            raise source.error(self._line(*fault[:2]), f"a link names {shown(fault[2])}, which is no node")
        return self.by_id if wanted == "ids" else self.by_index

"""JSON with a list of nodes and a list of links: d3, networkx, Cytoscape, graphology, vis.js, JSON Graph."""

from __future__ import annotations

import json
import math
import re
from array import array
from collections.abc import Container, Iterator
from typing import Any

from explorer.formats import literal, retract
from explorer.formats.common import looks, output
from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.data import WEIGHT, Data, plain
from explorer.formats.common.json_text import JsonText
from explorer.formats.common.names import as_integer
from explorer.formats.common.options import shown
from explorer.formats.common.source import Source
from explorer.model.document import Document

START = re.compile(r'(?:\s++|//[^\n]*+)*+(?:\[\s*+)?\{\s*+"(?:[^"\\\n]|\\.)*+"\s*+:')
_NODES, _LINKS = ("nodes", "vertices", "children"), ("links", "edges", "adjacency")
_WRAPPERS = ("graph", "graphs", "elements", "data")
_MATRICES = ("matrix", "adjacency_matrix", "adjacencymatrix")
_COUNTS = ("n", "num_nodes", "num_vertices", "order")
_ENDS: tuple[tuple[str, str], ...] = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("v", "w"),
    ("u", "v"),
    ("start", "end"),
)
_ENDS += (("sources", "targets"),)  # ELK's lists
_NESTING = ("metadata", "value", "attributes", "position", "data")
_NEIGHBOURS = re.compile("neighbou?rs|adj|adjacent|adjacency|adjacencies|connections", re.IGNORECASE)
_PLAIN_MEMBERS = {*_NODES, *_LINKS, *_COUNTS, "elements", "directed", "multigraph"}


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
        if keys.keys() & {"numberverification", "cxversion"}:
            raise text.error(place, "Cytoscape's CX cannot be read; export GraphML, XGMML or .cyjs instead")
        if first is not None and _lists_neighbours(text, first) and not keys.keys() & _NODES:
            yield _Graph(text, {"nodes": place}).document()
        elif keys.keys() & {"nodes", "vertices", *_LINKS, "graph"} or first is None:
            for item in text.items(place):
                yield from _graphs_at(text, item)
        else:
            yield _Graph(text, {"elements" if "data" in keys else "links": place}).document()
        return
    exact = text.members(place)
    members = {"nodes": exact["V"], "edges": exact["E"]} if exact.keys() == {"V", "E"} else _lower(exact)
    if retract.is_retract(text, exact):
        yield retract.document_at(text, place)
    elif members.keys() & {"nodes", "vertices", *_LINKS}:
        yield _Graph(text, members).document()
    elif matrix := next((members[key] for key in _MATRICES if key in members), None):
        yield from literal.documents_in(text.source, text.text, matrix, text.end(matrix))
    elif inner := next(
        (members[key] for key in _WRAPPERS if text.sign(members.get(key, len(text.text))) in ("[", "{")), None
    ):
        yield from _graphs_at(text, inner)
    elif _lists_neighbours(text, next(iter(exact.values()), place)):
        yield _Graph(text, {"nodes": place}).document()
    elif "children" in members:
        raise text.error(place, 'this is a hierarchy of "children", and has no "links" or "edges"')
    elif all(text.sign(start) in "[{" for start in exact.values()):
        yield from literal.documents_in(text.source, text.text, place, text.end(place))
    else:
        raise text.error(place, 'this object has neither "nodes" nor "links", and is no adjacency list')


def _lists_neighbours(text: JsonText, place: int) -> bool:
    """As the node {"neighbors": ["a", "b"]} does."""
    members = text.members(place) if text.sign(place) == "{" else {}
    return any(_NEIGHBOURS.fullmatch(key) and text.sign(start) == "[" for key, start in members.items())


def _key(value: Any) -> str | None:
    """An id as text; 1, 1.0 and "1" are one id. networkx writes a tuple as a list."""
    if isinstance(value, dict):
        value = next((value[key] for key in ("id", "key", "name", "index") if key in value), None)
    if value is None or isinstance(value, str | int):
        return None if value is None else str(value)
    if isinstance(value, list):
        return "(" + json.dumps(value, ensure_ascii=False)[1:-1] + ")"
    return as_integer(str(value)) or str(value)


def _unnested(item: dict[str, Any]) -> dict[str, Any]:
    """With the fields that various programs keep one level down."""
    nests = [key for key in _NESTING if isinstance(item.get(key), dict)]
    if not nests:
        return item
    inner = {name: value for key in nests for name, value in item[key].items()}
    return inner | {name: value for name, value in item.items() if name not in nests}


def _flattened(item: dict[str, Any]) -> dict[str, Any]:
    fields = _unnested(item)
    return fields if "".join(fields).islower() else _lower(fields) | fields


class _Graph:
    def __init__(self, text: JsonText, members: dict[str, int]) -> None:
        self.text = text
        self.members = members
        self.builder = Builder(text.source, text.line, naming=("label", "name"))
        self.drawing = self._own_drawing() if text.source.is_ours else None
        self.lists: list[tuple[str, list[Any], int, int]] = []  # of neighbours, within nodes
        self.listed = 0  # how many vertices the file lists; with none, the links make them
        self.links = 0
        self.has_ids = False
        self.has_bare_ids = False  # the nodes are plain values, and so all that links could name
        self.by_index = array("i")  # the ends of the links, if all are places in the list of nodes
        self.by_id = array("i")  # the same, if all are ids
        self.no_index: tuple[int, int | None, str] | None = None  # the first end that is not
        self.no_id: tuple[int, int | None, str] | None = None

    def _own_drawing(self) -> dict[str, dict[str, str]]:
        """Our files say which keys of the nodes and of the edges are their looks."""
        about = self.text.value(self.members["graph"]) if "graph" in self.members else {}
        try:
            return {
                key: {title: looks.DRAWN + name for title, name in about[key].items()}
                for key in ("nodes", "edges")
            }
        except (KeyError, TypeError, AttributeError):
            return {"nodes": {}, "edges": {}}

    def _describe(self, data: Data, row: int, item: dict[str, Any], used: Container[str]) -> None:
        if self.drawing is not None:
            drawn = self.drawing["nodes" if data is self.builder.data else "edges"]
            for name, value in item.items():
                if name not in used:
                    data.put(drawn.get(name) or output.unprefixed(name), row, plain(value))
            return
        for name, value in _unnested(item).items():
            if name.strip().lower() not in used:
                data.put(name, row, plain(value))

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
        for key, neighbours, place, index in self.lists if not self.members.keys() & _LINKS else ():
            self.builder.edges.from_both_ends, self.listed = True, 0
            for neighbour in neighbours:
                self.take_link([key, neighbour], place, index)
        ids = list(self.builder.number) if "adjacency" in self.members else []
        for place, index, item in self._items("adjacency"):
            if not isinstance(item, list) or index >= len(ids):
                raise self.text.source.error(
                    self._line(place, index), "this is no list of a node's neighbours"
                )
            self.builder.edges.from_both_ends = True
            for neighbour in item:
                link = (
                    neighbour | {"source": ids[index], "target": neighbour.pop("id")}
                    if isinstance(neighbour, dict) and "id" in neighbour
                    else [ids[index], neighbour]
                )
                self.take_link(link, place, index)
        self._note_what_is_missing()
        self.builder.edges.directed |= (
            "directed" in self.members and self.text.sign(self.members["directed"]) == "t"
        )
        self.builder.edges.ends, self.builder.has_ids = self._ends(), self.has_ids
        return self.builder.document()

    def _note_what_is_missing(self) -> None:
        notes, found = self.builder.edges.notes, len(self.builder.number)
        if self.members.keys() & _NODES and found and not self.members.keys() & _LINKS and not self.lists:
            notes.append('There are no "links" or "edges", so the file lists vertices only.')
        for key in sorted(self.members.keys() & _COUNTS):
            place = self.members[key]
            if self.text.sign(place).isdigit() and self.text.value(place) > found:
                notes.append(f'Ignored "{key}", which counts more vertices than the file names.')
        for key, place in self.members.items() if self.drawing is None else ():
            if key not in _PLAIN_MEMBERS and not re.compile(r"\{\s*\}|\[\s*\]|null").match(
                self.text.text, place
            ):
                self.builder.edges.leave_out(key)

    def take_node(self, item: Any, place: int, index: int) -> None:
        builder = self.builder
        fields = {"id": item} if not isinstance(item, dict) else item if self.drawing else _flattened(item)
        used = [name for name in ("id", "key", "v") if name in fields][:1]
        key = _key(fields[used[0]]) if used else None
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
        if not isinstance(item, dict):
            return
        if self.drawing is None:
            used += self._locate(vertex, fields, upwards="attributes" in item)
            for name, value in fields.items():
                if (
                    isinstance(value, list)
                    and _NEIGHBOURS.fullmatch(name)
                    and not self.members.keys() & _LINKS
                ):
                    self.lists.append((key, value, place, index))
                    used.append(name)
            if isinstance(item.get("children"), list):
                raise self.text.source.error(self._line(place, index), "nodes within nodes cannot be read")
        self._describe(builder.data, vertex, item, used)

    def _locate(self, vertex: int, fields: dict[str, Any], upwards: bool) -> list[str]:
        """Returns the keys that held the position."""
        for keys in (["x", "y"], ["fx", "fy"], ["pos"], ["position"]):
            if keys[0] not in fields:
                continue
            point = [fields.get(key) for key in keys] if len(keys) > 1 else fields.get(keys[0])
            if isinstance(point, list) and len(point) > 1 and not math.isnan(sum(map(coordinate, point[:2]))):
                x, y = map(coordinate, point[:2])
                self.builder.edges.locate(vertex, x, -y if upwards or len(keys) == 1 else y)
                return keys
        return []

    def take_link(self, item: Any, place: int, index: int | None) -> None:
        ends: tuple[Any, ...] | None = None
        data, row = self.builder.edges.data, self.links
        self.links += 1
        if isinstance(item, dict):
            fields = item if "source" in item and "target" in item else _flattened(item)
            for keys in _ENDS:
                if keys[0] in fields and keys[1] in fields:
                    ends = fields[keys[0]], fields[keys[1]]
                    if keys[0] == "sources":
                        ends = tuple(
                            end[0] if isinstance(end, list) and len(end) == 1 else None for end in ends
                        )
                    if len(item) > 2 or fields is not item:
                        self._describe(data, row, item, keys)
                    break
        elif isinstance(item, list) and len(item) in (2, 3):
            ends = item[0], item[1]
            for extra in item[2:]:
                self._describe(data, row, extra if isinstance(extra, dict) else {WEIGHT: extra}, ())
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

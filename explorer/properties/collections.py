"""The values of properties over a collection of graphs, and their export."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from explorer.algorithms.basic.answers import Value
from explorer.algorithms.small.batch import Batch
from explorer.formats import graph6
from explorer.formats.edge_tables import spreadsheet_cell
from explorer.formats.files.batches import graph6_lines
from explorer.formats.files.collection import Graph6Collection
from explorer.formats.files.writing import Destination, output_stream
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.properties.batches import values
from explorer.properties.row import Property
from explorer.runtime.arrays import Floats, Longs
from explorer.runtime.progress import Progress

GRAPHS_AT_ONCE = 8192
MOST_VERTICES_IN_GRAPH6 = 200  # beyond this it may overflow a spreadsheet's cell


def pieces(
    documents: Sequence[Document], items: Longs, title: str, progress: Progress
) -> Iterator[tuple[Longs, Batch | Graph]]:
    """These members in order, small ones in batches, each piece with its members' numbers."""
    done = 0
    for start in range(0, len(items), GRAPHS_AT_ONCE):
        chosen = items[start : start + GRAPHS_AT_ONCE].tolist()
        each = (documents[item] for item in chosen)
        for piece in documents.batches(chosen) if isinstance(documents, Graph6Collection) else each:
            progress.report(done / len(items), title)
            graphs, count = (piece, len(piece)) if isinstance(piece, Batch) else (piece.graph, 1)
            yield items[done : done + count], graphs
            done += count


def numbers(row: Property, documents: Sequence[Document], items: Longs, progress: Progress) -> Floats:
    """As floats: 1 and 0 for yes and no, and NaN where there is no value."""
    found, quiet = [np.empty(0)], progress.unheard()
    for _, graphs in pieces(documents, items, row.title, progress):
        found.append(np.fromiter(map(_as_float, values(row, graphs, quiet)), float))
    return np.concatenate(found)


def _as_float(value: Value) -> float:
    try:
        return math.nan if value is None else float(value)
    except OverflowError:
        return math.inf


def write_values(
    rows: Sequence[Property],
    path: Destination,
    documents: Sequence[Document],
    items: Longs,
    progress: Progress,
) -> None:
    """CSV with each graph's number, its graph6 (sparse6 if large) and its exact values."""
    titles = ["graph", "graph6", *(row.name if row.name.isidentifier() else row.title for row in rows)]
    quiet = progress.unheard()
    with output_stream(path) as stream:
        stream.write((",".join(map(spreadsheet_cell, titles)) + "\r\n").encode())
        for members, graphs in pieces(documents, items, "Exporting values", progress):
            cells = (map(_cell, values(row, graphs, quiet)) for row in rows)
            lines = zip(map(str, (members + 1).tolist()), _codes(graphs), *cells, strict=True)
            stream.write("".join(",".join(line) + "\r\n" for line in lines).encode())


def _codes(graphs: Batch | Graph) -> list[str]:
    """Only the graph of one vertex, "@", starts as a formula does, and it has nothing after that."""
    if isinstance(graphs, Batch):
        return graph6_lines(graphs)
    return [(graph6.graph6_line if graphs.n <= MOST_VERTICES_IN_GRAPH6 else graph6.sparse6_line)(graphs)]


def _cell(value: Value) -> str:
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).upper()
    if isinstance(value, int):
        return f"{Decimal(value):f}"  # str() refuses thousands of digits
    return repr(float(value)).removesuffix(".0")

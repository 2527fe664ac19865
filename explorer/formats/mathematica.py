"""The edges of a graph in Mathematica's InputForm, which numbers the vertices: {directed, undirected}."""

import re

import numpy as np

from explorer.formats.common.source import line_at
from explorer.formats.tables.named import NamedEdges

_PAIRS = r"\{(?:\s*+\{\s*+\d{1,9}\s*+,\s*+\d{1,9}\s*+\}\s*+,?)++\s*+\}"
_PART = rf"\s*+(Null|{_PAIRS}|SparseArray\[[^\[\]]*+\])\s*+"
_PARTS = re.compile(rf"\{{(?=\s*+(?:Null|SparseArray|\{{\s*+\{{)){_PART},{_PART}\}}")
# Compressed rows: where each ends, and the column of each entry.
_ROWS = re.compile(r"SparseArray\[Automatic,\{\d++,\d++\},0,\{1,\{\{([\d,]++)\},\{((?:\{\d++\},?)*+)\}\},.*")


def _numbers(text: str) -> list[int]:
    return [int(digits[:10]) for digits in re.findall(r"\d++", text)]


def take_numbered_edges(text: str, place: int, named: NamedEdges) -> int:
    """Returns where they end, or 0 if none start here. `named` has the vertices already."""
    if not (parts := _PARTS.match(text, place)):
        return 0
    n, edges, line = len(named.number), named.edges, line_at(text, place)
    edges.directed, edges.from_both_ends = parts[1] != "Null", True
    for part in parts.groups():
        rows = _ROWS.fullmatch("".join(part.split()))
        pairs = np.array(_numbers("" if part.startswith("Sparse") else part), np.int64).reshape(-1, 2)
        if rows:
            counts, heads = np.diff(_numbers(rows[1])), _numbers(rows[2])
            if len(counts) == n and (counts >= 0).all() and counts.sum() == len(heads):
                pairs = np.column_stack((np.repeat(np.arange(1, n + 1), counts), heads))
            else:
                rows = None
        if (part.startswith("Sparse") and not rows) or ((pairs < 1) | (pairs > n)).any():
            raise named.source.error(line, "the edges do not fit the vertices; paste EdgeList of the graph")
        edges.extend(pairs - 1, line)
    return parts.end()

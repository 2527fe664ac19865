"""What the formats with vertices 1..n share: strict numbers, and whole blocks of edges at once."""

import re
from functools import cache

import numpy as np

from explorer.formats.common.builder import Edges
from explorer.formats.common.options import shown
from explorer.formats.common.slices import slices
from explorer.formats.common.source import Source
from explorer.model.document import Document
from explorer.runtime.arrays import Array
from explorer.runtime.words import counted

NUMBER = r"[+-]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+"


def natural(source: Source, line: int, word: str, meaning: str) -> int:
    if not word.isdecimal():
        raise source.error(line, f"{meaning} must be a whole number, not {shown(word)}")
    # Python refuses to convert thousands of digits; any such number is past every limit.
    return int(word) if len(word) < 30 else 10**30


def vertex_in(source: Source, line: int, word: str, n: int) -> int:
    """The vertex that the file calls `word`, counting from 1, by our number, counting from 0."""
    vertex = natural(source, line, word, "a vertex")
    if not 1 <= vertex <= n:
        raise source.error(line, f"vertex {word[:30]} is outside 1..{n}, the range that the header gives")
    return vertex - 1


def names_from_one(source: Source, n: int) -> list[str]:
    names: list[str] = []
    for numbers in slices(range(1, n + 1), source.progress):
        names += map(str, numbers)
    return names


def names_of_sides(source: Source, rows: int, columns: int) -> list[str]:
    """r1, r2, ... and c1, c2, ..., for the bipartite graph of an oblong matrix."""
    return [
        f"{side}{number}"
        for side, count in (("r", rows), ("c", columns))
        for numbers in slices(range(1, count + 1), source.progress)
        for number in numbers
    ]


def oblong_matrix(edges: Edges, rows: int, columns: int) -> Document:
    edges.notes.append(
        "The matrix is not square, so its rows and columns became the sides of a bipartite graph."
    )
    return edges.document(rows + columns, names_of_sides(edges.source, rows, columns))


def note_full_matrix(edges: Edges, n: int) -> None:
    """Numbers in every cell are more likely distances than weights."""
    if n > 2 and edges.data.cells and len(edges) >= n * (n - 1):
        edges.notes.append("Every entry but 0 is an edge, also a distance or -1.")


def note_miscount(edges: Edges, promised: int, found: int) -> None:
    edges.notes.append(f"The header gives {counted(promised, 'edge')}, but the file lists {found:,}.")


@cache
def _regular_block(prefix: str, weighted: bool) -> re.Pattern[str]:
    weight = rf"[ \t]++{NUMBER}" if weighted else ""
    return re.compile(rf"(?:[ \t]*+{prefix}[0-9]{{1,9}}+[ \t]++[0-9]{{1,9}}+{weight}[ \t]*+\n)++")


def regular_rows(block: str, n: int, letter: str = "") -> Array | None:
    """A row for each line, if all are `letter`, two vertices in 1..n and, in all or none, a real weight."""
    for width, dtype in ((2, np.int64), (3, np.float64)):
        if _regular_block(letter and letter + r"[ \t]++", width == 3).fullmatch(block):
            numbers = block.replace(letter + " ", " ").replace(letter + "\t", " ") if letter else block
            rows = np.fromstring(numbers, dtype=dtype, sep=" ").reshape(-1, width)
            return rows if rows[:, :2].min() >= 1 and rows[:, :2].max() <= n else None
    return None


def add_rows(edges: Edges, rows: Array, line: int) -> None:
    edges.extend(rows[:, :2] - 1, line)
    edges.weigh(rows[:, 2:].ravel())

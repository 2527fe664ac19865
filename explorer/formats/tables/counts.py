"""First rows such as "5 6", which may give the numbers of vertices and edges or be an edge."""

import itertools
from collections.abc import Sequence

import numpy as np

from explorer.formats.tables.adjacency import is_symmetric
from explorer.formats.tables.named import Resolved
from explorer.formats.tables.rows import Row, Table


def suspects(table: Table, rows: Sequence[Row]) -> Sequence[Row]:
    """The rows to hold back until the whole file can decide."""
    header = table.source.options.header
    if header == "no" or len(rows) < 2 or max(len(row.cells) for row in rows) > 3:
        return []
    if not all(cell.isdecimal() and len(cell) < 19 for cell in (*rows[0].cells, *rows[1].cells[:2])):
        return []
    lone = list(itertools.takewhile(lambda row: len(row.cells) == 1, rows))
    if lone:
        others_lone = any(len(row.cells) == 1 for row in rows[len(lone) :])
        return [] if others_lone or len(lone) >= min(3, len(rows)) else lone
    first = rows[0].cells
    if len(first) == 3 and first[0] != first[1]:  # Matrix Market has "n n m"
        return []
    if any(len(row.cells) == 1 for row in rows) or (
        len({len(row.cells) for row in rows[1:]}) > 1 and is_symmetric(rows)
    ):
        return []
    claimed = int(first[-1])
    possible = claimed == len(rows) - 1 if table.complete else claimed >= len(rows) - 1
    return rows[:1] if possible or _is_narrower(rows) or header == "yes" else []


def _is_narrower(rows: Sequence[Row]) -> bool:
    return len(rows) > 2 and 1 < len(rows[0].cells) < min(len(row.cells) for row in rows[1:])


def settle(
    table: Table, rows: Sequence[Row], held: Sequence[Row], rest: Resolved, notes: list[str]
) -> Resolved:
    """Takes the held rows for counts if the rest bears them out, and otherwise puts them back."""
    numbers = [int(cell) for row in held for cell in row.cells]
    n, line, told = numbers[0], held[0].line, table.source.options.header == "yes"
    meaning = "the number of vertices and of edges" if len(numbers) > 1 else "the number of vertices"
    vertices, pairs = rest
    if isinstance(vertices, list) or not _fit(numbers, int(vertices[0]), int(vertices[-1]), len(pairs)):
        if numbers == [len(pairs)] and n > 2:
            notes.append(f"Read line {line} as the number of edges.")
        elif (_is_narrower(rows) or len(held) > 1) and not told:
            raise table.header_question(held[0], "it gives counts, which do not match the rest; skip it")
        elif not told:
            return _with_rows(held, rest)
        return rest
    high, base = int(vertices[-1]), int(vertices[0] != 0)
    if len(held[0].cells) == 2:
        # As an edge it would repeat another, or bring in vertices beyond all others.
        repeats = (np.sort(vertices[pairs], axis=1) == sorted(numbers)).all(axis=1).any()
        beyond = n <= high + 1 and numbers[1] >= n and numbers[1] > high
        # Or it would be a loop, or the only edge to name its larger end first.
        odd = n == numbers[1] or (n > numbers[1] > 2 and (pairs[:, 0] < pairs[:, 1]).all() and n <= high + 1)
        certain = _is_narrower(rows) or repeats or beyond or odd
    else:
        certain = len(numbers) > 1 or n <= high + 1
    if not certain and not told:
        raise table.header_question(held[0], f"it gives {meaning}")
    table.source.check_size(line, vertices=n)
    notes.append(f"Read line {line} as {meaning}.")
    return Resolved(np.arange(base, n + base), vertices[pairs] - base)


def _fit(numbers: Sequence[int], low: int, high: int, edges: int) -> bool:
    return low >= 0 and high <= numbers[0] - (low == 0) and (len(numbers) == 1 or numbers[-1] == edges)


def _with_rows(rows: Sequence[Row], rest: Resolved) -> Resolved:
    vertices, pairs = rest
    for row in rows:
        ends = row.cells[:2]
        if isinstance(vertices, list):
            vertices = vertices + [name for name in dict.fromkeys(ends) if name not in vertices]
            places = [vertices.index(name) for name in ends]
        else:
            values = [int(name) for name in ends]
            wider = np.union1d(vertices, values)
            pairs = np.searchsorted(wider, vertices)[pairs]
            vertices, places = wider, np.searchsorted(wider, values).tolist()
        if len(places) == 2:
            pairs = np.concatenate((pairs, [places]))
    return Resolved(vertices, pairs)

"""nauty's graph6, sparse6 and digraph6: one graph a line, six bits a character."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from explorer.formats.common.builder import Edges
from explorer.formats.common.options import shown
from explorer.formats.common.source import PIECE, Source, numbered_lines
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime import errors
from explorer.runtime.arrays import Bytes, Longs
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.words import counted

BIAS = 63
LARGEST_SHORT_ORDER = 62
HEADER = re.compile(r">>(?:graph|sparse|digraph)6<<")
_FOREIGN = re.compile(r"[^?-~]")
_TITLE = re.compile("graph.?6|sparse.?6|^[gs]6|canonical|^graph$", re.IGNORECASE)
_PLAIN_TITLE = re.compile("graph6|sparse6", re.IGNORECASE)
_STRAY_BITS = "the last character of this graph6 line has bits that belong to no edge"
_CELLS_AT_ONCE = 1 << 17


def _order(code: str) -> tuple[int, int]:
    """The number of vertices, and where the edges start."""
    mark = int(code[0] in ":&")
    tildes = 2 if code.startswith("~~", mark) else int(code.startswith("~", mark))
    start = mark + (1, 4, 8)[tildes]
    n = 0
    for sign in code[mark + tildes : start]:
        n = n << 6 | ord(sign) - BIAS
    return n, start


def fault(code: str) -> str | None:
    """Why the line is no graph, as far as its characters and its length tell."""
    if foreign := _FOREIGN.search(code, int(code[0] in ":&;")):
        return f"the character {shown(foreign[0])} in column {foreign.start() + 1} does not occur in graph6"
    n, start = _order(code)
    if code[0] != ";" and len(code) < start:
        return "the line ends within the number of vertices"
    if code[0] in ":;":
        return None
    bits = n * n if code[0] == "&" else n * (n - 1) // 2
    if len(code) != (length := start + (bits + 5) // 6):
        return _wrong_length(n, length, len(code))
    return _STRAY_BITS if (ord(code[-1]) - BIAS) % (1 << -bits % 6) else None


def _wrong_length(n: int, needed: int, found: int) -> str:
    vertices = counted(n, "vertex", "vertices")
    return f"a graph6 line for {vertices} has {counted(needed, 'character')}, but this has {found:,}"


def looks_like(head: str, complete: bool) -> bool:
    if HEADER.match(head.lstrip()):
        return True
    *lines, rest = head.split("\n", 30)
    if complete and len(lines) < 30:
        lines.append(rest)
    codes = [code for code in map(_code, lines) if code]
    if not codes:
        return not complete and re.fullmatch(r"[:&]?~[?-~]+", rest) is not None
    good = sum(fault(code) is None for code in codes)
    if fault(codes[0]) is None:
        return 2 * good > len(codes) or all(len(code.split()) == 1 and "," not in code for code in codes)
    return 2 * good > len(codes) > 2 and not any(re.search(r"[\s,;]", code) for code in codes[1:])


def _code(line: str) -> str:
    """Without spaces, a header, or the quotes of a string literal; empty for a comment."""
    code = line.strip()
    if code.startswith(("#", ">A ", ">Z ")):
        return ""
    if quoted := re.fullmatch(r"""b?(["'])(.*?)(?:\\n)?\1,?""", code) if code[-1:] in "\"'," else None:
        code = quoted[2]
    return code[header.end() :] if (header := HEADER.match(code)) else code


@cache
def _uniform_block(n: int) -> re.Pattern[str]:
    full, spare = divmod(n * (n - 1) // 2, 6)
    last = "".join(chr(BIAS + value) for value in range(0, 64, 1 << 6 - spare))
    ending = f"[{re.escape(last)}]" if spare else ""
    return re.compile(rf"(?:{re.escape(chr(BIAS + n))}[?-~]{{{full}}}{ending}\n)++")


def checked_lines(source: Source) -> Iterator[list[str]]:
    """The graphs' lines in runs, each line valid and complete in itself."""
    previous = ""
    for first, block in source.blocks():
        n = ord(block[0]) - BIAS
        codes: list[str] = []
        if 0 <= n <= LARGEST_SHORT_ORDER and _uniform_block(n).fullmatch(block):
            codes = block.split()
        else:
            for line, text in numbered_lines(first, block):
                source.progress.check()
                if code := _code(text):
                    try:
                        codes.append(_checked(source, line, code, codes[-1] if codes else previous))
                    except errors.ExplorerError:
                        yield codes
                        raise
        previous = codes[-1] if codes else previous
        yield codes


def _checked(source: Source, line: int, code: str, previous: str) -> str:
    if code[0] != ";" and not _FOREIGN.search(code[:9], int(code[0] in ":&")):
        n, start = _order(code)
        source.check_size(line, vertices=n if len(code) >= start else 0)
    if cause := fault(code):
        raise source.error(line, cause)
    if code[0] != ";":
        return code
    if not previous:
        raise source.error(line, "an incremental sparse6 line needs a graph before it")
    before = next(decode(source, [previous])).graph
    changes = Graph.from_pairs(before.n, _sparse_pairs(code[1:], before.n))
    pairs, count = np.unique(np.concatenate((before.edges, changes.edges)), axis=0, return_counts=True)
    return sparse6_line(Graph.from_pairs(before.n, pairs[count == 1]))


def read(source: Source) -> Iterator[Document]:
    source.endless = True
    if starts_with_long_line(source):
        yield _long_graph(source)
    for codes in checked_lines(source):
        yield from decode(source, codes)


def column_in(rows: Sequence[tuple[int, list[str]]]) -> tuple[int, int] | None:
    """The column of a table that holds graph6, and the line of its title or else 0."""
    for line, cells in rows[:30]:
        for column, cell in enumerate(cells[:50]):
            # Among graph5 and graph7 it is the name of a vertex.
            if _PLAIN_TITLE.fullmatch(cell) and not any(
                re.match(r"(?i)graph\d", name) for _, other in rows if other is not cells for name in other
            ):
                return column, line
    (line, titles), below = rows[0], [cells for _, cells in rows[1:]]
    for column, title in enumerate(titles[:50]):
        if below and all(
            column < len(cells) and cells[column] and not fault(cells[column]) for cells in below
        ):
            others = {cell for cells in below for cell in (*cells[:column], *cells[column + 1 :])}
            if _TITLE.search(title):
                return column, line
            are_values = all(re.fullmatch(r"[-\d.e]*|inf|True|False", cell) for cell in others)
            if len(below) > 3 and (are_values or any(re.search("[?@`~]", row[column]) for row in below)):
                return column, line if not title or fault(title) else 0
    return None


def read_column(
    source: Source, rows: Iterable[tuple[int, list[str]]], column: int, title_line: int
) -> Iterator[Document]:
    source.layout = f"a list of graphs, with graph6 in column {column + 1}"
    for line, cells in rows:
        if line > title_line:
            if not (code := "".join(cells[column : column + 1])):
                raise source.error(line, f"this row has no graph6 in column {column + 1}")
            notes = ("Left out the columns beside the graph6.",) if len(cells) > 1 else ()
            yield replace(next(decode(source, [_checked(source, line, code, "")])), notes=notes)


def starts_with_long_line(source: Source) -> bool:
    """graph6 for 100,000 vertices is one line of 833 MB, which is best never put together."""
    if not source.head(1)[0].removeprefix(">>graph6<<").startswith("~"):
        return False
    head, complete = source.head()
    return not complete and "\n" not in head and not _FOREIGN.search(head[:20].removeprefix(">>graph6<<"))


def _long_graph(source: Source) -> Document:
    head = source.head()[0][:20]
    n, start = _order(head.removeprefix(">>graph6<<"))
    source.check_size(1, vertices=n)
    start += len(head) - len(head.removeprefix(">>graph6<<"))
    length = start + (n * (n - 1) // 2 + 5) // 6
    edges, column = Edges(source), 0
    for chunk in source.chunks():
        text, line_end, rest = chunk.partition("\n")
        body = text[max(start - column, 0) : max(length - column, 0)]
        if foreign := _FOREIGN.search(body):
            raise source.error(1, f"the character {shown(foreign[0])} does not occur in graph6")
        _add_cells(edges, n, body, max(column - start, 0))
        column += len(text.rstrip())
        if line_end:
            source.put_back(line_end + rest)
            break
    if column != length:
        raise source.error(1, _wrong_length(n, length, column))
    if edges.pairs.max(initial=0) >= n:
        raise source.error(1, _STRAY_BITS)
    return edges.document(n)


def decode(source: Source, codes: Sequence[str]) -> Iterator[Document]:
    """The graphs of checked lines. Small ones of one order are decoded together."""
    for first, run in itertools.groupby(codes, key=lambda code: code[0]):
        n = ord(first) - BIAS
        if 2 <= n <= LARGEST_SHORT_ORDER:
            while batch := list(itertools.islice(run, min(256, _CELLS_AT_ONCE // n**2))):
                source.progress.check()
                yield from _small_graphs(batch, n)
        else:
            yield from (_one_graph(source, code) for code in run)


def _bits(text: str) -> Bytes:
    values = ((np.frombuffer(text.encode(), dtype=np.uint8) - BIAS) << 2).view(np.uint8)
    return np.unpackbits(values[:, None], axis=1, count=6).ravel()


@cache
def _bit_of_cell(n: int) -> Longs:
    """Where each cell of the matrix stands among a line's bits. The first character is not skipped."""
    rows, columns = np.indices((n, n))
    high, low = np.maximum(rows, columns), np.minimum(rows, columns)
    return np.where(high > low, 6 + high * (high - 1) // 2 + low, 0)


def _small_graphs(codes: list[str], n: int) -> Iterator[Document]:
    bits = _bits("".join(codes)).reshape(len(codes), -1)
    bits[:, 0] = 0  # the diagonal points here
    matrices = bits[:, _bit_of_cell(n)]
    indptr = np.zeros((len(codes), n + 1), dtype=np.int32)
    np.cumsum(matrices.sum(axis=2), axis=1, out=indptr[:, 1:])
    indices = matrices.nonzero()[2].astype(np.int32)
    start = 0
    for row, arcs in zip(indptr, indptr[:, n].tolist(), strict=True):
        # Copies, so that a graph that is kept does not keep its whole batch.
        yield Document(Graph(row.copy(), indices[start : start + arcs].copy()))
        start += arcs


def _one_graph(source: Source, code: str) -> Document:
    n, start = _order(code)
    edges = Edges(source, directed=code[0] == "&")
    if code[0] == ":":
        edges.extend(_sparse_pairs(code[start:], n), None)
        return edges.document(n)
    for offset in range(start, len(code), PIECE):
        source.progress.check()
        _add_cells(edges, n, code[offset : offset + PIECE], offset - start)
    return edges.document(n)


def _add_cells(edges: Edges, n: int, text: str, offset: int) -> None:
    """The edges in a piece of a line that starts `offset` characters after the order."""
    values = np.frombuffer(text.encode(), dtype=np.uint8)
    filled = np.flatnonzero(values != BIAS)
    places, bits = np.nonzero(_bits(values[filled].tobytes().decode()).reshape(-1, 6))
    cells = 6 * (filled[places] + offset) + bits
    if edges.directed:
        edges.extend(np.column_stack(np.divmod(cells, n)), None)
    else:
        high = ((1 + np.sqrt(1 + 8 * cells)) // 2).astype(np.int64)
        edges.extend(np.column_stack((cells - high * (high - 1) // 2, high)), None)
        edges.source.check_size(None, edges=len(edges))


def _sparse_pairs(body: str, n: int) -> Longs:
    """Each item is a bit, which advances the current vertex, and a vertex to jump to or to join it to."""
    width = max(n - 1, 0).bit_length()
    bits = _bits(body)
    items = bits[: len(bits) - len(bits) % (width + 1)].reshape(-1, width + 1)
    named = np.zeros(len(items), dtype=np.int64)
    for column in range(1, width + 1):
        named = named << 1 | items[:, column]
    advanced = np.cumsum(items[:, 0], dtype=np.int64)
    jumped = np.maximum.accumulate(np.concatenate(([0], named - advanced)))
    current = advanced + jumped[:-1]
    return np.column_stack((named, current))[(named <= current) & (current < n)]


def _order_text(n: int) -> str:
    prefix, digits = ("", 1) if n <= LARGEST_SHORT_ORDER else ("~", 3) if n <= 258_047 else ("~~", 6)
    return prefix + "".join(chr(BIAS + (n >> 6 * place & 63)) for place in reversed(range(digits)))


def _characters(bits: Bytes) -> str:
    return str(((np.packbits(bits.reshape(-1, 6), axis=1) >> 2) + BIAS).tobytes(), "ascii")


def _length(graph: Graph) -> int:
    return (graph.n * (graph.n - 1) // 2 + 5) // 6


def size_warning(graph: Graph) -> str | None:
    """Where graph6 takes a megabyte or more, and ten times as much as sparse6."""
    dense, sparse = _length(graph), (graph.m + graph.n) * (graph.n.bit_length() + 1) // 6
    if not max(10**6, 10 * sparse) <= dense <= errors.MAX_FILE_BYTES:
        return None
    return (
        f"In graph6 these {graph.n:,} vertices take {dense / 1e6:,.0f} MB; "
        f"sparse6 (.s6) would take at most {max(sparse / 1e6, 0.1):,.1f} MB."
    )


def _graph6_pieces(graph: Graph, progress: Progress) -> Iterator[str]:
    length = _length(graph)
    if length > errors.MAX_FILE_BYTES:
        raise errors.LimitError(
            f"{graph.n:,} vertices in graph6 are past the limit of 2 GiB for a file; sparse6 (.s6) holds them"
        )
    yield _order_text(graph.n)
    high = np.repeat(np.arange(graph.n), graph.degrees)
    cells = (high * (high - 1) // 2 + graph.indices)[graph.indices < high]
    for start in range(0, 6 * length, 6 * PIECE):
        progress.check()
        bits = np.zeros(min(6 * PIECE, 6 * length - start), dtype=np.uint8)
        first, last = cells.searchsorted((start, start + len(bits)))
        bits[cells[first:last] - start] = 1
        yield _characters(bits)


def graph6_line(graph: Graph) -> str:
    """The graph in graph6, without a line end."""
    return "".join(_graph6_pieces(graph, UNWATCHED))


def sparse6_line(graph: Graph) -> str:
    n, width = graph.n, max(graph.n - 1, 0).bit_length()
    high = np.repeat(np.arange(n), graph.degrees)
    high, low = high[graph.indices < high], graph.indices[graph.indices < high]
    step = np.diff(high, prepend=0)
    jumps, joins = 1 << width | high, (step == 1).astype(np.int64) << width | low
    items = np.column_stack((jumps, joins))[np.column_stack((step > 1, step >= 0))]
    bits = np.empty((len(items), width + 1), dtype=np.uint8)
    for column in range(width + 1):
        bits[:, column] = items >> width - column & 1
    padding = np.ones(-bits.size % 6, dtype=np.uint8)
    if n == 1 << width and len(padding) > width and graph.m and high[-1] == n - 2:
        padding[0] = 0  # ones alone would read as a loop at the last vertex
    return ":" + _order_text(n) + _characters(np.concatenate((bits.ravel(), padding)))


def write_graph6(document: Document, progress: Progress) -> Iterator[str]:
    yield from _graph6_pieces(document.graph, progress)
    yield "\n"


def write_sparse6(document: Document, progress: Progress) -> Iterator[str]:
    yield sparse6_line(document.graph) + "\n"

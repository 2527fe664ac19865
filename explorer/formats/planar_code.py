"""plantri's planar_code: the order, then each vertex's neighbours in cyclic order, each list ended by 0.

Multicode is the same with only the later neighbours, and so without a list for the last vertex.
"""

import re
from collections.abc import Iterator

import numpy as np

from explorer.formats.common.builder import Edges
from explorer.formats.common.source import PIECE, Source
from explorer.model.document import Document
from explorer.runtime.arrays import Integers, Longs

HEADER = re.compile(rb">>(?:planar|multi)_code(?: (le|be))?<<")


def records(source: Source, is_multicode: bool = False) -> Iterator[Integers]:
    """For each graph its checked lists of neighbours, with their zeros."""
    data = _Bytes(source)
    byte_order, count = None, 0
    while data.available(1):
        if header := data.take_header():  # files that were joined have several
            byte_order = {b"le": "<", b"be": ">"}.get(header[1])
            continue
        count += 1
        source.progress.check()
        n, size = data.take(1)[0], 1
        # A zero in place of the order announces entries of two bytes and, if repeated, of four.
        while n == 0 and size < 4:
            size *= 2
            if not data.available(size):
                raise source.error(None, f"the file ends within graph {count:,}")
            order = data.take(size)
            if any(order):
                byte_order = byte_order or _likelier_order(data, size)
            n = int.from_bytes(order, "little" if byte_order == "<" else "big")
        source.check_size(None, vertices=n)
        entries = data.take_lists(max(n - is_multicode, 0), np.dtype(f"{byte_order or '>'}u{size}"))
        if entries is None:
            raise source.error(None, f"the file ends within graph {count:,}, which has {n:,} vertices")
        if entries.max(initial=0) > n:
            raise source.error(None, f"graph {count:,} has {n:,} vertices but names vertex {entries.max():,}")
        tails, heads = _arcs(entries)
        if is_multicode:
            if (heads < tails).any():
                raise source.error(None, f"graph {count:,} is damaged: a vertex lists an earlier one")
            entries = np.pad(entries, (0, min(n, 1)))
        elif not np.array_equal(np.sort(tails << 32 | heads), np.sort(heads << 32 | tails)):
            raise source.error(None, f"graph {count:,} is damaged: an edge is listed at one end only")
        yield entries


def _arcs(entries: Integers) -> tuple[Longs, Longs]:
    places = np.flatnonzero(entries)
    return places - np.arange(len(places)), entries[places].astype(np.int64) - 1


def decode(source: Source, entries: Integers) -> Document:
    edges = Edges(source, from_both_ends=True)
    tails, heads = _arcs(entries)
    edges.extend(np.column_stack((tails, heads)), None)
    return edges.document(len(entries) - len(tails))


def read(source: Source) -> Iterator[Document]:
    source.endless = True
    for entries in records(source):
        yield decode(source, entries)


def read_multicode(source: Source) -> Iterator[Document]:
    source.endless = True
    for entries in records(source, is_multicode=True):
        yield decode(source, entries)


class _Bytes:
    def __init__(self, source: Source) -> None:
        self._pieces = source.pieces()
        self._buffer = bytearray()

    def available(self, size: int) -> bool:
        while len(self._buffer) < size and (piece := next(self._pieces, b"")):
            self._buffer += piece
        return len(self._buffer) >= size

    def look(self, size: int, dtype: np.dtype[np.unsignedinteger]) -> Integers:
        self.available(size * dtype.itemsize)
        size = min(size, len(self._buffer) // dtype.itemsize)
        return np.frombuffer(self._buffer[: size * dtype.itemsize], dtype)

    def take(self, size: int) -> bytearray:
        self.available(size)
        taken = self._buffer[:size]
        del self._buffer[:size]
        return taken

    def take_header(self) -> re.Match[bytes] | None:
        """No graph starts so: one of 62 vertices (">") has no neighbour 112 ("p") or 109."""
        if not self._buffer.startswith(b">"):
            return None
        self.available(18)
        header = HEADER.match(bytes(self._buffer[:18]))
        self.take(header.end() if header else 0)
        return header

    def take_lists(self, n: int, dtype: np.dtype[np.unsignedinteger]) -> Integers | None:
        size = 7 * n  # enough for a simple planar graph
        while True:
            entries = self.look(size, dtype)
            zeros = np.flatnonzero(entries == 0)
            if len(zeros) >= n:
                length = int(zeros[n - 1]) + 1 if n else 0
                self.take(length * dtype.itemsize)
                return entries[:length]
            if len(entries) < size:
                return None
            size *= 2


def _likelier_order(data: _Bytes, size: int) -> str:
    """Without a word in the header: the byte order under which the entries are smaller."""
    return min("><", key=lambda order: data.look(PIECE, np.dtype(f"{order}u{size}")).sum(dtype=np.int64))

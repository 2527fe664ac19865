"""graph6 straight to bit rows and back, without an object for each graph."""

import itertools
import operator
from collections.abc import Iterator, Sequence

import numpy as np

from explorer.algorithms.small.batch import FEWEST_GRAPHS, Batch
from explorer.formats import graph6
from explorer.formats.common.options import DETECT, ReadOptions
from explorer.formats.common.source import Source
from explorer.formats.files.reading import Input, documents_in, opened
from explorer.model.document import Document
from explorer.runtime.progress import UNWATCHED, Progress


def read_batches(
    file: Input, options: ReadOptions = DETECT, progress: Progress = UNWATCHED
) -> Iterator[Batch | Document]:
    """The graphs of a file in order: small ones in graph6 as batches, all others one by one."""
    with opened(file, options, progress) as (source, format):
        in_lines = format.reader is graph6.read and not source.is_empty and options.nodes is None
        if not in_lines or graph6.starts_with_long_line(source):
            yield from documents_in(source, format)
            return
        source.endless = True
        for codes in graph6.checked_lines(source):
            yield from batches_of(source, codes)


def batches_of(source: Source, codes: Sequence[str]) -> Iterator[Batch | Document]:
    for first, run in itertools.groupby(codes, key=operator.itemgetter(0)):
        n, lines = ord(first) - graph6.BIAS, list(run)
        if 1 <= n <= graph6.LARGEST_SHORT_ORDER and len(lines) >= FEWEST_GRAPHS:
            yield _decoded(lines, n)
        else:
            yield from graph6.decode(source, lines)


def _decoded(codes: list[str], n: int) -> Batch:
    characters = np.frombuffer("".join(codes).encode(), dtype=np.uint8).reshape(len(codes), -1)
    values = np.ascontiguousarray(characters.T[1:]) - graph6.BIAS
    rows = np.zeros((n, len(codes)), dtype=np.int64)
    for cell, (high, low) in enumerate(zip(*np.tril_indices(n, -1), strict=True)):
        bit = (values[cell // 6] >> 5 - cell % 6 & 1).astype(np.int64)
        rows[high] |= bit << low
        rows[low] |= bit << high
    return Batch(np.ascontiguousarray(rows.T))


def graph6_lines(batch: Batch) -> list[str]:
    high, low = np.tril_indices(batch.n, -1)
    bits = np.zeros((len(batch), -(-len(high) // 6) * 6), dtype=np.uint8)
    for cell in range(len(high) if len(batch) else 0):
        bits[:, cell] = batch.rows[:, high[cell]] >> low[cell] & 1
    values = np.packbits(bits.reshape(len(batch), bits.shape[1] // 6, 6), axis=2)[:, :, 0] >> 2
    characters = np.pad(values + graph6.BIAS, ((0, 0), (1, 1)), constant_values=ord("\n"))
    characters[:, 0] = graph6.BIAS + batch.n
    return characters.tobytes().decode().split()

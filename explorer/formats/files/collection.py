"""A file of many graphs, each decoded only when it is asked for."""

import operator
import tempfile
import threading
import weakref
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import overload

import numpy as np

from explorer.algorithms.small.batch import Batch
from explorer.formats import graph6, planar_code
from explorer.formats.common.options import DETECT, ReadOptions
from explorer.formats.common.source import Source
from explorer.formats.files.batches import batches_of
from explorer.formats.files.reading import Input, Observer, documents_in, opened
from explorer.model.document import Document
from explorer.runtime.arrays import Integers
from explorer.runtime.progress import UNWATCHED, Progress

_KEPT_IN_MEMORY = 1 << 25
_RUN = 256


class Collection(Sequence[Document]):
    """Keeps its own copy of the records, so the file may change or go. Any thread may ask."""

    def __init__(
        self, runs: Iterable[list[bytes]], decode: Callable[[list[bytes]], Iterable[Document]]
    ) -> None:
        self._decode = decode
        self._lock = threading.Lock()
        self._offsets = array("q", [0])
        self._spool = tempfile.SpooledTemporaryFile(_KEPT_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._spool.close)
        for records in runs:
            self._append(records)

    def _append(self, records: list[bytes]) -> None:
        with self._lock:
            ends = self._offsets[-1] + np.cumsum(np.fromiter(map(len, records), np.int64))
            self._spool.seek(self._offsets[-1])
            self._spool.write(b"".join(records))
            self._offsets.frombytes(ends.tobytes())

    def __len__(self) -> int:
        return len(self._offsets) - 1

    @overload
    def __getitem__(self, index: int) -> Document: ...
    @overload
    def __getitem__(self, index: slice) -> list[Document]: ...
    def __getitem__(self, index: int | slice) -> Document | list[Document]:
        if isinstance(index, slice):
            return [self[place] for place in range(len(self))[index]]
        place = range(len(self))[operator.index(index)]
        return next(iter(self._run(place, place + 1)))

    def __iter__(self) -> Iterator[Document]:
        for start in range(0, len(self), _RUN):
            yield from self._run(start, min(start + _RUN, len(self)))

    def _run(self, start: int, stop: int) -> Iterable[Document]:
        return self._decode(self._records(range(start, stop)))

    def _records(self, places: Iterable[int]) -> list[bytes]:
        records = []
        with self._lock:
            for place in places:
                self._spool.seek(self._offsets[place])
                records.append(self._spool.read(self._offsets[place + 1] - self._offsets[place]))
        return records


class Graph6Collection(Collection):
    """It can grow, and hands out its small graphs in batches."""

    def __init__(self, name: str = "") -> None:
        # Decoding outlives the reading, and must not stop when that progress is cancelled.
        self._source = source = Source.without_file(name)
        super().__init__((), lambda records: graph6.decode(source, [*map(bytes.decode, records)]))

    def extend(self, checked_lines: Iterable[str]) -> None:
        self._append([*map(str.encode, checked_lines)])

    def batches(self, places: Iterable[int]) -> Iterator[Batch | Document]:
        return batches_of(self._source, [*map(bytes.decode, self._records(places))])


def _planar_record(entries: Integers) -> bytes:
    return bytes([entries.itemsize]) + entries.astype(f"<u{entries.itemsize}").tobytes()


def _planar_documents(source: Source, records: list[bytes]) -> Iterable[Document]:
    return (planar_code.decode(source, np.frombuffer(record[1:], f"<u{record[0]}")) for record in records)


def open_collection(
    file: Input,
    options: ReadOptions = DETECT,
    progress: Progress = UNWATCHED,
    seen: Observer | None = None,
) -> Sequence[Document]:
    """All the graphs of a file, at least one. The whole file is checked now, so asking later cannot fail."""
    with opened(file, options, progress, seen=seen) as (source, format):
        documents: Sequence[Document]
        if options.nodes is not None:
            documents = list(documents_in(source, format))
        elif format.reader is graph6.read and not graph6.starts_with_long_line(source):
            documents = lines = Graph6Collection(source.name)
            for codes in graph6.checked_lines(source):
                lines.extend(codes)
        elif format.reader in (planar_code.read, planar_code.read_multicode):
            records = planar_code.records(source, format.reader is planar_code.read_multicode)
            later = Source.without_file(source.name)
            runs = ([_planar_record(entries)] for entries in records)
            documents = Collection(runs, partial(_planar_documents, later))
        else:
            documents = list(documents_in(source, format))
        if not documents:
            raise source.error(None, "there is no graph in it")
        return [documents[0]] if len(documents) == 1 else documents

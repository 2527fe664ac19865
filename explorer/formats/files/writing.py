"""From Documents to files, each written whole or not at all."""

import contextlib
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePath
from typing import IO

from explorer.formats.common import archives
from explorer.formats.files import losses
from explorer.formats.files.catalogue import BY_EXTENSION, FORMATS, Format, Writer, format_named
from explorer.model.document import Document
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.storage import atomic_write

Destination = str | os.PathLike[str]

_PACKED = {".gz": ".gz", ".xz": ".xz", ".bz2": ".bz2", ".graphmlz": ".gz"}


def output_format(path: Destination, format: str | None = None) -> Format:
    """The format that `write_document` would use. Asking early saves work that could not be written."""
    name = PurePath(os.fspath(path).lower())
    extension = PurePath(name.stem).suffix if name.suffix in (".gz", ".xz", ".bz2") else name.suffix
    chosen = BY_EXTENSION.get(extension) if format is None else format_named(format)
    if chosen is None or not chosen.writable:
        cause = "its extension names no format" if chosen is None else f"{chosen.title} can only be read"
        raise ExplorerError(
            f"Cannot write {os.fspath(path)}: {cause}. Use one of {_endings(FORMATS.values())}."
        )
    return chosen


def _endings(formats: Iterable[Format]) -> str:
    return ", ".join(format.extensions[0] for format in formats if format.writable)


def _writer(format: Format) -> Writer:
    assert format.writer is not None
    return format.writer


@contextlib.contextmanager
def output_stream(path: Destination) -> Iterator[IO[bytes]]:
    """Compressed, if the extension says so."""
    packed = _PACKED.get(PurePath(path).suffix.lower())
    with atomic_write(path) as stream:
        if packed is None:
            yield stream
        else:
            with archives.packing(packed, stream) as packing:
                yield packing


def write_documents(
    documents: Iterable[Document],
    path: Destination,
    format: str | None = None,
    progress: Progress = UNWATCHED,
    tell: Callable[[str], object] | None = None,
) -> int:
    """Writes the graphs as they come, and returns their number. `tell` hears beforehand what will be lost."""
    chosen = output_format(path, format)
    count, told = 0, set()
    with output_stream(path) as stream:
        for count, document in enumerate(documents, 1):
            if count > 1 and not chosen.holds_many:
                endings = _endings(known for known in FORMATS.values() if known.holds_many)
                cause = f"{chosen.title} holds one graph. For several use {endings}"
                raise ExplorerError(f"Cannot write {os.fspath(path)}: {cause}.")
            progress.check()
            for warning in losses.warnings(document, chosen) if tell else ():
                if tell and warning not in told:
                    told.add(warning)
                    tell(warning)
            for text in _writer(chosen)(document, progress):
                # Half a surrogate pair has no UTF-8; in JSON its escape reads back the same.
                stream.write(text.encode(errors="backslashreplace"))
        if count == 0 and not chosen.holds_many:
            raise ExplorerError(f"Cannot write {os.fspath(path)}: there is no graph to write.")
    return count


def write_document(
    document: Document,
    path: Destination,
    format: str | None = None,
    progress: Progress = UNWATCHED,
    tell: Callable[[str], object] | None = None,
) -> None:
    write_documents([document], path, format, progress, tell)


def to_text(document: Document, format: str, progress: Progress = UNWATCHED) -> str:
    """What a file of this format would hold."""
    return "".join(_writer(output_format("text", format))(document, progress)).removeprefix("\ufeff")

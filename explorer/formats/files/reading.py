"""From a path, a stream or pasted text to Documents."""

import contextlib
import io
import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import IO, NamedTuple

from explorer.formats import vertex_data, workbooks
from explorer.formats.common import decoding
from explorer.formats.common.options import DETECT, FormatError, PastLimit, ReadOptions, shown
from explorer.formats.common.source import Source
from explorer.formats.files.catalogue import FORMATS, Format, format_named
from explorer.formats.files.detection import detect
from explorer.formats.tables import survey
from explorer.formats.tables.rows import Table
from explorer.formats.tables.text import TextTable
from explorer.model.document import Document
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import UNWATCHED, Progress

Input = str | os.PathLike[str] | IO[bytes]


class TableReading(NamedTuple):
    layout: str  # such as "an edge list, with the ends in columns 1 and 2"; empty if reading failed early
    preview: str
    sheets: list[str]
    options: ReadOptions


Observer = Callable[[TableReading], object]

_YES_OR_NO = ("yes", "no")
READ_FLAGS: dict[str, tuple[str, tuple[str, ...] | None]] = {
    "format": (f"the input's format, if not the detected one: {', '.join(FORMATS)}", None),
    "encoding": ("the input's encoding, such as utf-8, cp1250 or gbk", None),
    "separator": ("what stands between a table's cells: a character, tab or space", None),
    "header": ("whether a table's first row is a header", _YES_OR_NO),
    "columns": ("the two columns with the ends of the edges, by number or name, such as 2,3", None),
    "skip": ("how many lines above a table to ignore", None),
    "comments": ("whether a table's lines that start with a comment sign are comments", _YES_OR_NO),
    "sheet": ("a workbook's sheet, by name or number", None),
    "links": ("whether the numbers in JSON links are the nodes' ids or their places", ("ids", "indices")),
    "member": ("which of an archive's files, or of the arrays in a .npz or .mat file, to read", None),
    "nodes": ("a table with a row for each vertex: a file, a sheet of the workbook, or none", None),
}


def _as_text(value: object) -> str | None:
    """Python's callers write skip=1, header=False and columns=(2, 3)."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    return None if value is None else str(value)


def _checked(options: ReadOptions) -> ReadOptions:
    options = replace(options, **{field: _as_text(getattr(options, field)) for field in READ_FLAGS})
    for field, (_, choices) in READ_FLAGS.items():
        value = getattr(options, field)
        if choices and value is not None and value not in choices:
            raise ExplorerError(f"--{field} must be {' or '.join(choices)}, not {shown(str(value))}")
    if options.encoding is not None and not decoding.is_text_encoding(options.encoding):
        raise ExplorerError(f"There is no encoding {shown(options.encoding)}. Examples are utf-8 and cp1252.")
    return options if options.format is None else replace(options, format=format_named(options.format).name)


@contextlib.contextmanager
def opened(
    file: Input,
    options: ReadOptions,
    progress: Progress,
    name: str | None = None,
    seen: Observer | None = None,
) -> Iterator[tuple[Source, Format]]:
    """Whatever goes wrong within the block comes out as an error that names the file.

    In the end, `seen` is told how a table was understood, even if that led to an error.
    """
    options = _checked(options)
    with contextlib.ExitStack() as stack:
        if isinstance(file, str | os.PathLike):
            name = os.fsdecode(file)
        elif name is None:
            name = str(getattr(file, "name", "input")).replace("<stdin>", "standard input")
        try:
            stream = stack.enter_context(open(file, "rb")) if isinstance(file, str | os.PathLike) else file
        except (OSError, ValueError) as error:
            cause = "it is a folder" if os.path.isdir(name) else getattr(error, "strerror", None) or error
            raise FormatError(name, None, f"cannot be opened: {cause}") from error
        try:
            source = Source(stream, name, options, progress)
            format = detect(source)
            try:
                yield source, format
            finally:
                if seen is not None and (
                    source.layout or format.reader in (survey.read_text, workbooks.read)
                ):
                    seen(TableReading(source.layout, source.preview, source.parts, options))
        except FormatError:
            raise
        except LimitError as error:
            raise PastLimit(name, None, str(error)) from error
        except OSError as error:
            raise FormatError(name, None, f"reading failed: {error.strerror or error}") from error
        except MemoryError:
            raise FormatError(name, None, "there is not enough memory to read the file") from None


def documents_in(source: Source, format: Format) -> Iterator[Document]:
    """A list of graphs may be empty. Any other file must hold one."""
    found = False
    for document in () if source.is_empty else format.reader(source):
        found = True
        if (nodes := source.options.nodes) not in (None, workbooks.NO_SHEET) and not source.has_vertex_data:
            with _vertex_table(str(nodes), DETECT, source.progress) as table:
                document = vertex_data.joined(table, document)
        yield document
    if not found and format.name not in ("graph6", "sparse6", "digraph6", "planar_code", "multi_code"):
        raise source.error(None, "there is no graph in it" if source.preview.strip() else "the file is empty")


@contextlib.contextmanager
def _vertex_table(file: Input, options: ReadOptions, progress: Progress) -> Iterator[Table]:
    with opened(file, replace(options, format="csv"), progress) as (source, format):
        yield workbooks.sheet_of_vertices(source) if format.reader is workbooks.read else TextTable(source)


def read_vertex_table(
    file: Input, document: Document, options: ReadOptions = DETECT, progress: Progress = UNWATCHED
) -> vertex_data.VertexTable:
    """A table's columns as attributes of the document's vertices."""
    with _vertex_table(file, options, progress) as table:
        return vertex_data.attributes(table, document)


def read_documents(
    file: Input, options: ReadOptions = DETECT, progress: Progress = UNWATCHED
) -> Iterator[Document]:
    """Each graph of a file, as it is read. An empty graph6 file or pipe has none."""
    with opened(file, options, progress) as (source, format):
        yield from documents_in(source, format)


def read_document(file: Input, options: ReadOptions = DETECT, progress: Progress = UNWATCHED) -> Document:
    """The graph of a file that holds exactly one."""
    with opened(file, options, progress) as (source, format):
        documents = documents_in(source, format)
        first = next(documents, None)
        if first is None:
            raise source.error(None, "there is no graph in it")
        if next(documents, None) is not None:
            raise source.error(None, "it holds several graphs, where one is needed")
        return first


def read_text(
    text: str, options: ReadOptions = DETECT, progress: Progress = UNWATCHED, seen: Observer | None = None
) -> Iterator[Document]:
    """The graphs in pasted text."""
    stream, options = io.BytesIO(text.encode(errors="replace")), replace(options, encoding="utf-8")
    with opened(stream, options, progress, "pasted text", seen) as (source, format):
        yield from documents_in(source, format)

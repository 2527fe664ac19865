"""A row for each vertex, for spreadsheets."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath
from typing import IO, Any

from explorer.formats.common.builder import batches
from explorer.formats.common.markup import spelt_out
from explorer.formats.edge_tables import encoding_mark, spreadsheet_cell
from explorer.formats.files.writing import Destination, output_stream
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress

_ROWS_IN_A_SHEET = 1_048_576


def write_vertex_table(
    path: Destination, graph: Graph, columns: Mapping[str, Array], progress: Progress = UNWATCHED
) -> None:
    """A column "vertex" with the names, then these. CSV, unless the extension is .tsv or .xlsx."""
    extension = PurePath(path).suffix.lower()
    if extension == ".xlsx" and graph.n >= _ROWS_IN_A_SHEET:
        raise ExplorerError(f"A sheet holds {_ROWS_IN_A_SHEET - 1:,} vertices at most; write CSV instead.")
    rows = _rows(graph, columns, progress)
    with output_stream(path) as stream:
        if extension == ".xlsx":
            _write_workbook(stream, rows)
            return
        separator = "\t" if extension == ".tsv" else ","
        stream.write(encoding_mark((*graph.names, *columns)).encode())
        for row in rows:
            stream.write((separator.join(map(_cell, row)) + "\r\n").encode(errors="replace"))


def _rows(graph: Graph, columns: Mapping[str, Array], progress: Progress) -> Iterator[Sequence[Any]]:
    yield ["vertex", *columns]
    for vertices in batches(range(graph.n), progress):
        part = slice(vertices[0], vertices[-1] + 1)
        for row in zip(
            graph.names[part], *(values[part].tolist() for values in columns.values()), strict=True
        ):
            progress.check()
            yield row


def _cell(value: object) -> str:
    if isinstance(value, str):
        return spreadsheet_cell(value) if value else ""
    if value is None or value != value:
        return ""
    return str(value).upper() if isinstance(value, bool) else str(value)


def _write_workbook(stream: IO[bytes], rows: Iterator[Sequence[Any]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Vertices")

    def typed(value: object) -> object:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, spelt_out(value))
        cell.data_type = "s"  # or "=1+1" would be stored as a formula
        return cell

    try:
        for row in rows:
            sheet.append([typed(value) for value in row])
    finally:
        sheet.close()
    workbook.save(stream)

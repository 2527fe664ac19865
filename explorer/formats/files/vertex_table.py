"""A row for each vertex, for spreadsheets."""

import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath
from typing import IO, Any

from explorer.formats.common.markup import spelt_out
from explorer.formats.common.slices import slices
from explorer.formats.edge_tables import cell_spelling, encoding_mark, spreadsheet_cell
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
        texts = (cell for cells in columns.values() if cells.dtype == object for cell in cells)
        stream.write(
            encoding_mark((*graph.names, *columns, *(t for t in texts if isinstance(t, str)))).encode()
        )
        stream.write((separator.join(map(spreadsheet_cell, next(rows))) + "\r\n").encode(errors="replace"))
        spellings = [spreadsheet_cell, *(cell_spelling(cells, progress) for cells in columns.values())]
        for row in rows:
            line = separator.join(spell(cell) for spell, cell in zip(spellings, row, strict=True))
            stream.write(f"{line}\r\n".encode(errors="replace"))


def _rows(graph: Graph, columns: Mapping[str, Array], progress: Progress) -> Iterator[Sequence[Any]]:
    yield ["vertex", *columns]
    for vertices in slices(range(graph.n), progress):
        part = slice(vertices[0], vertices[-1] + 1)
        for row in zip(
            graph.names[part], *(values[part].tolist() for values in columns.values()), strict=True
        ):
            progress.check()
            yield row


def _is_too_large(value: object) -> bool:
    return abs(value) >= 10**15 if isinstance(value, int) else value in (math.inf, -math.inf)


def _write_workbook(stream: IO[bytes], rows: Iterator[Sequence[Any]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Vertices")

    def typed(value: object) -> object:
        # A spreadsheet would round a long number, such as an id, and has no infinity.
        if not isinstance(value, str) and not _is_too_large(value):
            return value
        cell = WriteOnlyCell(sheet, spelt_out(str(value)))
        cell.data_type = "s"  # or "=1+1" would be stored as a formula
        return cell

    try:
        for row in rows:
            sheet.append([typed(value) for value in row])
    finally:
        sheet.close()
    workbook.save(stream)

"""Which sheet of a workbook holds the edges, and which the vertices. calamine reads .xls, .xlsb and .ods."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from explorer.formats import vertex_data, xlsx
from explorer.formats.common.archives import ZIP
from explorer.formats.common.options import listed, shown
from explorer.formats.common.source import Source
from explorer.formats.tables import headers, survey
from explorer.formats.tables.rows import SAMPLE_ROWS, Row, Table, preview_of, row_filter
from explorer.model.document import Document
from explorer.runtime import child
from explorer.runtime.errors import ExplorerError

OLD_OFFICE = b"\xd0\xcf\x11\xe0"
NO_SHEET = "none"
_EDGES = re.compile(r"\b(?:edge|link|arc|tie|kante)", re.IGNORECASE)
_VERTICES = re.compile(r"\b(?:node|vert|knoten)", re.IGNORECASE)


class _Sheet(Table):
    def __init__(self, source: Source, rows: list[Row], first_date: str | None) -> None:
        self.source, self.first_date = source, first_date
        self._rows = list(filter(row_filter(source), rows))
        self.sample, self.complete = self._rows[:SAMPLE_ROWS], len(self._rows) <= SAMPLE_ROWS
        self.preview = preview_of(self.sample)

    def rows(self) -> Iterator[Row]:
        return iter(self._rows)


Sheet = _Sheet | xlsx.Sheet
Sheets = Mapping[str, Callable[[], Sheet]]


def _sheets(source: Source) -> tuple[Sheets, set[str]]:
    """All by their titles, and the titles of the hidden ones."""
    start, file = source.peek(4), source.seekable()
    is_other = start == OLD_OFFICE
    if start == ZIP and zipfile.is_zipfile(file):
        is_other = bool({"mimetype", "xl/workbook.bin"} & set(zipfile.ZipFile(file).namelist()))
    if not is_other:
        book = xlsx.Workbook(source, file)
        return {title: partial(xlsx.Sheet, book, title) for title in book.sheets}, book.hidden
    try:
        file.seek(0)
        # calamine cannot be interrupted, and ends its process if a file claims too much memory.
        sheets, hidden = child.call(_calamine_sheets, file.read(), progress=source.progress)
    except ExplorerError as error:
        raise source.error(
            None, f"this is no workbook, or is damaged, or has a password ({error})"
        ) from error
    return {title: partial(_Sheet, source, *content) for title, content in sheets.items()}, hidden


def _calamine_sheets(content: bytes) -> tuple[dict[str, tuple[list[Row], str | None]], set[str]]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}
        return {sheet.name: _rows(book.get_sheet_by_name(sheet.name)) for sheet in sheets}, hidden
    except CalamineError as error:
        raise ExplorerError(str(error)[:100]) from None


def _rows(sheet: Any) -> tuple[list[Row], str | None]:
    """With where the first date stands. A cell merged over several rows counts in each."""
    values, rows, first_date = sheet.to_python(skip_empty_area=False), [], None
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        for below in values[top + 1 : bottom + 1] if left == right < len(values[0]) else ():
            below[left] = values[top][left]
    for line, row in enumerate(values, 1):
        if first_date is None and any(isinstance(value, datetime.date) for value in row):
            first_date = f"in row {line}"
        cells = list(map(_text, row))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
    return rows, first_date


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    return f"{value:.15g}" if isinstance(value, float) else str(value).strip()


def _titled(sheets: Sheets, wanted: str) -> str | None:
    """By name or by number."""
    titles = list(sheets)
    for names in ([title.lower() for title in titles], [str(place + 1) for place in range(len(titles))]):
        if wanted.lower() in names:
            return titles[names.index(wanted.lower())]
    return None


def _filled(source: Source) -> tuple[Sheets, dict[str, Sheet]]:
    sheets, hidden = _sheets(source)
    source.parts = list(sheets)
    visible = {title: sheet() for title, sheet in sheets.items() if title not in hidden}
    return sheets, {title: sheet for title, sheet in visible.items() if sheet.sample}


def _chosen(source: Source, sheets: Sheets, likely: Mapping[str, Sheet]) -> tuple[str, Sheet]:
    if (wanted := source.options.sheet) is not None:
        if (title := _titled(sheets, wanted)) is None:
            raise source.error(None, f"there is no sheet {shown(wanted)}; it has {listed(list(sheets), 20)}")
        return title, likely.get(title) or sheets[title]()
    if not likely:
        raise source.error(None, "every sheet is empty")
    if len(likely) > 1:
        choices = [("sheet", title, f"the sheet {shown(title)}") for title in likely]
        preview = "\n".join(f"[{title}]\n" + preview_of(sheet.sample[:3]) for title, sheet in likely.items())
        raise source.ambiguous(None, "several sheets hold a table", *choices, preview=preview)
    return next(iter(likely.items()))


def _preferring(sheets: dict[str, Sheet], is_better: Callable[[str], object]) -> dict[str, Sheet]:
    return {title: sheet for title, sheet in sheets.items() if is_better(title)} or sheets


def sheet_of_vertices(source: Source) -> Table:
    sheets, filled = _filled(source)
    return _chosen(source, sheets, _preferring(filled, _VERTICES.search))[1]


def read(source: Source) -> Iterator[Document]:
    sheets, filled = _filled(source)
    wide = {
        title: sheet for title, sheet in filled.items() if any(len(row.cells) > 1 for row in sheet.sample)
    }
    likely = _preferring(wide, lambda title: headers.usual_header(wide[title]) is not None)
    title, sheet = _chosen(
        source, sheets, _preferring(likely, _EDGES.search) or dict(list(filled.items())[:1])
    )
    source.preview = sheet.preview or ""
    if sheet.first_date is not None:
        source.notes.append(
            f"The cell {sheet.first_date} holds a date. Spreadsheets make dates of names such as 1-2."
        )
    others = {name: other for name, other in filled.items() if name != title}
    for document in survey.read(sheet):
        source.layout += f" of the sheet {shown(title)}" if others and "sheet" not in source.layout else ""
        notes, unread = [], [name for name in others if name in wide]
        if (nodes := _vertices_in(source, sheets, others, document)) is not None:
            document = vertex_data.joined(others.get(nodes) or sheets[nodes](), document)
            notes.append(
                f"Took the vertices' data from the sheet {shown(nodes)} (--nodes {NO_SHEET} does not)."
            )
        if (unread := [name for name in unread if name != nodes]) and source.options.sheet is None:
            notes.append(f"Read the sheet {shown(title)}, and not {listed(unread)} (--sheet picks another).")
        yield replace(document, notes=(*document.notes, *notes))


def _vertices_in(
    source: Source, sheets: Sheets, others: Mapping[str, Sheet], document: Document
) -> str | None:
    """Unasked, only a sheet whose title says so and whose rows bear that out."""
    if source.options.nodes is not None:
        title = _titled(sheets, source.options.nodes)
        source.has_vertex_data = title is not None
        return title
    for title, sheet in others.items():
        key = vertex_data.key_of(sheet, document) if _VERTICES.search(title) else None
        if key is not None and key.header is not None and headers.usual_header(sheet) is None:
            return title
    return None

"""A sheet of an xlsx workbook as a table.

openpyxl took four times as long on 200,000 rows and stalled other threads. It and calamine show a formula
without a stored value as an empty cell; calamine does so for #N/A too, and hides how a number is formatted.
"""

import datetime
import itertools
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple

from explorer.formats.common import archives
from explorer.formats.common.builder import coordinate
from explorer.formats.common.markup import Attributes, XmlReader, restored
from explorer.formats.common.options import FormatError, shown
from explorer.formats.common.source import PIECE, Source
from explorer.formats.tables.rows import SAMPLE_ROWS, UNCALCULATED, Row, Table, preview_of, row_filter

_DATE_FORMATS = {str(number) for number in (*range(14, 18), 22)}
_COLUMN = re.compile(r"[A-Z]{1,3}")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):\1([0-9]{1,7})"')


class _Element(NamedTuple):
    tag: str
    parent: str
    attributes: Attributes
    text: str


class _Part(XmlReader):
    """One XML file of the workbook, as the wanted elements in the order in which they end."""

    root = None

    def __init__(self, source: Source, wanted: set[str]) -> None:
        super().__init__(source, encoding=None)
        self.wanted = wanted
        self.opened: list[Attributes] = []
        self.closed: list[_Element] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        self.opened.append(attributes)
        if tag in ("t", "v"):
            self.collect_text()

    def end(self, tag: str) -> None:
        attributes, text = self.opened.pop(), self.collected_text() if tag in ("t", "v") else ""
        if tag in self.wanted:
            self.closed.append(_Element(tag, self.open_tags[-1], attributes, text))


class Workbook:
    def __init__(self, source: Source, file: IO[bytes]) -> None:
        self.source = source
        try:
            self.archive = zipfile.ZipFile(file)
        except archives.UNPACKING_ERRORS:
            raise source.error(1, "this is no xlsx workbook") from None
        main = next((path for kind, path in self._relations("").values() if kind == "officeDocument"), "")
        if not main.endswith(".xml") or main.startswith(("word/", "ppt/")):
            raise source.error(None, "this Office file is no xlsx workbook")
        relations = self._relations(main)
        paths = dict(relations.values())
        self.sheets: dict[str, str] = {}  # titles and paths
        self.hidden: set[str] = set()
        self.epoch = datetime.datetime(1899, 12, 30)
        for tag, _, attributes, _ in self.elements(main, "sheet", "workbookpr"):
            link = next((value for name, value in attributes.items() if name.endswith(":id")), "")
            if tag == "sheet" and relations.get(link, ("", ""))[0] == "worksheet":
                self.sheets[title := attributes.get("name", "")] = relations[link][1]
                if attributes.get("state", "visible") != "visible":
                    self.hidden.add(title)
            elif attributes.get("date1904") in ("1", "true"):
                self.epoch = datetime.datetime(1904, 1, 1)
        self.strings = list(self._strings(paths["sharedStrings"])) if "sharedStrings" in paths else []
        self.date_styles: set[str] = set()
        self.digits: dict[str, int] = {}  # for styles such as 00000, which keep a postcode's zeros
        if "styles" in paths:
            self._read_styles(paths["styles"])

    def damaged(self, cause: str) -> FormatError:
        return self.source.error(None, f"the workbook is damaged: {cause}")

    def _pieces(self, path: str) -> Iterator[bytes]:
        """The last one is empty."""
        try:
            with self.archive.open(path) as file:
                while piece := file.read(PIECE // 4):
                    self.source.progress.report(None, "Reading")
                    yield piece
        except (*archives.UNPACKING_ERRORS, LookupError, RuntimeError, ValueError):
            raise self.damaged(f"{shown(path)} is missing or cannot be unpacked") from None
        yield b""

    def elements(self, path: str, *wanted: str) -> Iterator[_Element]:
        part = _Part(self.source, set(wanted))
        for piece in self._pieces(path):
            try:
                part.feed(piece, not piece)
            except FormatError as error:
                cause = f"in the workbook's {shown(path)}, {error.cause}"
                raise type(error)(error.file, None, cause) from None
            yield from part.closed
            part.closed.clear()

    def merged_downwards(self, path: str) -> dict[tuple[int, int], int]:
        """The last line of each merged cell, by its first line and column.

        A sheet lists them after its rows, and a search of the bytes is far quicker than parsing twice.
        """
        merged, tail = {}, b""
        for piece in self._pieces(path):
            for column, first, last in _MERGED.findall(tail + piece):
                merged[int(first), _column(column.decode(), 0)] = int(last)
            tail = piece[-100:]
        return merged

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """For each id the kind and the path of the part that it points to, within the archive."""
        folder, name = posixpath.split(part)
        return {
            link.attributes.get("Id", ""): (
                posixpath.basename(link.attributes.get("Type", "")),
                posixpath.normpath(posixpath.join(folder, link.attributes.get("Target", ""))).lstrip("/"),
            )
            for link in self.elements(posixpath.join(folder, "_rels", name + ".rels"), "relationship")
        }

    def _strings(self, path: str) -> Iterator[str]:
        runs: list[str] = []
        for tag, parent, _, text in self.elements(path, "si", "t"):
            if tag == "si":
                yield restored("".join(runs)).strip()
                runs.clear()
            elif parent != "rph":  # which is a guide to pronunciation
                runs.append(text)

    def _read_styles(self, path: str) -> None:
        codes, styles = dict.fromkeys(_DATE_FORMATS, "d"), []
        for tag, parent, attributes, _ in self.elements(path, "numfmt", "xf"):
            if tag == "numfmt":
                codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
            elif parent == "cellxfs":
                styles.append(attributes.get("numFmtId", ""))
        for index, code in enumerate(codes.get(number, "") for number in styles):
            if re.search("[dyDY]", re.sub(r'"[^"]*"|\[[^\]]*\]|\\.', "", code)):
                self.date_styles.add(str(index))
            elif re.fullmatch("0{2,30}", code):
                self.digits[str(index)] = len(code)


class Sheet(Table):
    def __init__(self, book: Workbook, title: str) -> None:
        self.source = book.source
        self.book = book
        self.title = title
        self.first_date: str | None = None
        self.merged = book.merged_downwards(book.sheets[title])
        self.sample = list(itertools.islice(self.rows(), SAMPLE_ROWS + 1))
        self.complete = len(self.sample) <= SAMPLE_ROWS
        self.preview = preview_of(self.sample)

    def rows(self) -> Iterator[Row]:
        is_kept = row_filter(self.source)
        line, column, is_formula = 0, -1, False
        cells: list[str] = []
        value: str | None = None
        spanning: dict[int, tuple[int, str]] = {}
        for tag, parent, attributes, text in self.book.elements(
            self.book.sheets[self.title], "row", "c", "v", "t", "f"
        ):
            if tag == "c":
                column = _column(attributes.get("r", ""), column + 1)
                uncalculated = is_formula and not value and attributes.get("t") != "str"
                if cell := UNCALCULATED if uncalculated else self._text(value or "", attributes):
                    cells += [""] * (column - len(cells)) + [cell]
                value, is_formula = None, False
            elif tag == "row":
                number = attributes.get("r", "")
                line = int(number) if number.isdecimal() and len(number) < 10 else line + 1
                if cells and self.merged:
                    self._fill_merged(line, cells, spanning)
                if cells and is_kept(row := Row(line, cells)):
                    yield row
                cells, column = [], -1
            elif tag == "f":
                is_formula = parent == "c"
            elif parent != "rph":
                value = (value or "") + text

    def _fill_merged(self, line: int, cells: list[str], spanning: dict[int, tuple[int, str]]) -> None:
        """A cell merged over several rows counts in each. `spanning` has each column's last line and text."""
        for column, (last, text) in spanning.items():
            if line <= last:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text
        for column, text in enumerate(cells):
            if text and (line, column) in self.merged:
                spanning[column] = self.merged[line, column], text

    def _text(self, value: str, attributes: Attributes) -> str:
        kind = attributes.get("t", "n")
        if kind == "s" and value:
            if not value.isdecimal() or int(value[:10]) >= len(self.book.strings):
                raise self.book.damaged(f"the text of the cell {shown(attributes.get('r', ''))} is missing")
            return self.book.strings[int(value[:10])]
        if kind == "b" and value:
            return "TRUE" if value == "1" else "FALSE"
        if kind != "n" or not value:
            return restored(value).strip()
        number = coordinate(value)
        if attributes.get("s") in self.book.date_styles and 0 < number < 2e6:
            self.first_date = self.first_date or attributes.get("r", "")
            return (
                (self.book.epoch + datetime.timedelta(number))
                .isoformat(" ", "seconds")
                .removesuffix(" 00:00:00")
            )
        return (
            value.zfill(self.book.digits.get(attributes.get("s", ""), 0))
            if value.isdecimal()
            else f"{number:.15g}"
        )


def _column(reference: str, otherwise: int) -> int:
    letters = _COLUMN.match(reference)
    if letters is None:
        return otherwise
    number = 0
    for letter in letters[0]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1

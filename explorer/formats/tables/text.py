"""A table in plain text: its comments, its separator, and cells that go on over several lines."""

import re
from collections.abc import Iterable, Iterator, Sequence

from explorer.formats.common.data import in_dictionary
from explorer.formats.common.source import PIECE, Source, numbered_lines
from explorer.formats.tables import markers, phrases, separators, words
from explorer.formats.tables.rows import SAMPLE_ROWS, SPREADSHEET_ERRORS, Row, Table, skipped_lines
from explorer.formats.tables.separators import SPACE

VERTEX_COMMENT = "# vertex "
# What networkx writes after an edge.
ATTRIBUTES = re.compile(r"[ \t,;]\{(?:['\"][^\n]{0,2000})?\}[ \t]*+$", re.MULTILINE)
_USUAL_SEPARATOR = {".csv": ",", ".tsv": "\t", ".tab": "\t"}
_LONGEST_CELL = 100_000
_COMMENT = re.compile(r"""\s*+(?:[#%]|//|"[#%]\s[^"]*+"[,;\t]*+$)""")
_MARKED_NAME = re.compile(r"\s*+[#%]\w")
_DECORATION = re.compile(r"(?:[\s,;]|\"\"(?!\"))*+|[\s|+:]*+[-=]{3}[-=\s|+:]*+|Graph \d++, order \d++\.\s*+")
_REMARK = re.compile(r"\s(?:#|//)\s++[^\d\s][^\t,;\"#/]*+$|(?<=\d)\s++[#%][^\d\s][^\t,;\"#%]*+$")
_SPACED_REMARK = re.compile(r"\s(?:#|%|//)(?:\s[^\"]*+)?$")
_EXCEL_HINT = re.compile(r' *"?sep=(.)"?[,;\t ]*', re.IGNORECASE)


class TextTable(Table):
    def __init__(self, source: Source) -> None:
        self.source = source
        self.declared: list[str] = []  # the vertices, where our own file lists them
        self.doubtful_comments: list[Row] = []
        self._skip = skipped_lines(source)
        self._open: tuple[int, str] | None = None  # a row whose quoted cell goes on in the next line
        self._has_comments = source.options.comments != "no"
        self._marked_names = False
        self._phrases: phrases.Phrases | None = None
        lines, self.complete = ([], False) if source.is_ours else self._first_lines()
        rows = [(line, text) for line, text in lines if line > self._skip and not self._is_aside(text)]
        rows = rows or [(line, text) for line, text in lines if _MARKED_NAME.match(text)]
        hint = _EXCEL_HINT.fullmatch(rows[0][1]) if rows else None
        if hint:
            self._skip = rows.pop(0)[0]
        texts = [_REMARK.sub("", ATTRIBUTES.sub("", separators.start_of(text))) or " " for _, text in rows]
        self.marker = markers.marker_of(texts)
        texts = [markers.unmarked(text, self.marker) for text in texts]
        self.separator = self._given_separator() or (hint[1] if hint else self._detect_separator(texts))
        self._single_quotes = all(re.match(r"\s*+'[^']++'\s*+[,;\t|]", text) for text in texts[:5])
        self._marked_names = source.options.comments is None and self._has_marked_names(lines)
        self.sample = [row for line, text in lines for row in self._rows_of(line, text)]
        self.complete &= self._open is None
        self._open = None
        self.declared.clear()
        self.doubtful_comments.clear()
        if self.sample and not self._phrases and self._skip < (above := self.sample[0].line - 1):
            cells = separators.split(lines[above - 1][1].replace('"', "").lstrip("#% "), self.separator)
            if len(cells) == len(self.sample[0].cells) > 2 and (not self.spaced or words.named_ends(cells)):
                self.commented_header = Row(above, cells)

    def _first_lines(self) -> tuple[list[tuple[int, str]], bool]:
        size = PIECE
        while True:
            head, complete = self.source.head(size)
            texts = head.split("\n")[: None if complete else -1]
            rows = 0
            for line, text in enumerate(texts, 1):
                rows += line > self._skip and bool(text.strip()) and not _COMMENT.match(text)
                if rows >= SAMPLE_ROWS:
                    return list(enumerate(texts[:line], 1)), complete and not "".join(texts[line:]).strip()
            if complete or rows >= 8 or size > 64 * PIECE:
                return list(enumerate(texts, 1)), complete
            size *= 4

    def _is_aside(self, text: str) -> bool:
        if self._has_comments and _COMMENT.match(text):
            is_name = self._marked_names and _MARKED_NAME.match(text)
            return not is_name and not text.startswith(tuple(SPREADSHEET_ERRORS))
        return _DECORATION.fullmatch(text) is not None

    def _given_separator(self) -> str | None:
        given = self.source.options.separator
        if given is None:
            if not self.source.is_ours:
                return None
            return "\t" if "tabs" in self.source.preview.partition("\n")[0] else SPACE
        separator = separators.BY_NAME.get(given.lower(), given)
        if len(separator) != 1 or separator in '"\n':
            names = "tab, space, comma, semicolon, colon"
            raise self.source.error(None, f"the separator must be one character or one of {names}")
        return separator

    def _detect_separator(self, texts: Sequence[str]) -> str:
        if separator := separators.of_header(texts):
            return separator
        if bare := phrases.without_weights(self, texts[:200]):
            texts = bare
        if texts and (link := phrases.link_in(texts[:200])):
            self._phrases = phrases.Phrases(self, link, texts, bool(bare))
            return ""
        return separators.choose(texts[:200], _USUAL_SEPARATOR.get(self.source.extension))

    def _has_marked_names(self, lines: Sequence[tuple[int, str]]) -> bool:
        """Where the second column has names such as #tag, so may the first."""
        if len(self.separator) != 1:
            return False
        rows = (text.split(self.separator.strip(" ") or None, 3) for _, text in lines if "# " not in text)
        return any(2 <= len(cells) <= 3 and re.match(r" *#\w+ *$", cells[1]) for cells in rows)

    @property
    def has_plain_lines(self) -> bool:
        """Whether the next line starts with a cell."""
        return self._open is None and self.marker is None

    def rows(self) -> Iterator[Row]:
        for first, block in self.source.blocks():
            yield from self.rows_in(first, block)
        self.finish()

    def rows_in(self, first: int, block: str) -> Iterator[Row]:
        for line, text in numbered_lines(first, block):
            if line % 1024 == 0:
                self.source.progress.check()
            yield from self._rows_of(line, text)

    def finish(self) -> None:
        if self._open is not None:
            raise self.source.error(self._open[0], "a quote is opened here and never closed")

    def _rows_of(self, line: int, text: str) -> Iterable[Row]:
        if self._open is not None:
            if len(self._open[1]) > _LONGEST_CELL:
                self.finish()
            self._open = self._open[0], f"{self._open[1]}\n{text}"
            return self._cells(*self._open) if '"' in text else []
        if line <= self._skip:
            return []
        if self.source.is_ours:
            return self._own_row(line, text)
        if self._is_aside(text):
            if _MARKED_NAME.match(text) and len(self.doubtful_comments) < SAMPLE_ROWS and not self._phrases:
                cells = separators.split(text.replace('"', "").strip()[1:], self.separator)
                self.doubtful_comments.append(Row(line, cells))
            return []
        self.details = {}
        if "}" in text and (attributes := ATTRIBUTES.search(text, max(len(text) - 2100, 0))):
            self.has_attributes, self.details = True, in_dictionary(attributes[0])
            text = text[: attributes.start()]
        text = markers.unmarked(text, self.marker)
        if self._has_comments and ("#" in text or "%" in text or "//" in text):
            text = (_SPACED_REMARK if self.spaced else _REMARK).sub("", text)
        return self._phrases.rows(line, text) if self._phrases and text else self._cells(line, text)

    def _cells(self, line: int, text: str) -> list[Row]:
        bare = text.strip().removeprefix("|") if self.separator == "|" else text
        bare = bare.rstrip(" ;") if self.spaced else bare
        try:
            cells = separators.split(bare, self.separator, self._single_quotes) if bare else []
        except separators.OpenQuote:
            self._open = line, text
            return []
        self._open = None
        return [Row(line, cells)] if cells else []

    def _own_row(self, line: int, text: str) -> list[Row]:
        if text.startswith(VERTEX_COMMENT):
            self.declared.append(text.removeprefix(VERTEX_COMMENT).strip())
        if not text.strip() or text.lstrip().startswith("#"):
            return []
        return [Row(line, text.split() if self.spaced else text.strip().split("\t"))]

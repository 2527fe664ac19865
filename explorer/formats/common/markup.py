"""XML as a stream of events, without entities, outside references or deep nesting."""

import re
from collections.abc import Iterator
from xml.parsers import expat

from explorer.formats.common.builder import Builder
from explorer.formats.common.numbered import natural
from explorer.formats.common.options import FormatError, shown
from explorer.formats.common.source import SIGNATURE, Source
from explorer.model.document import Document
from explorer.runtime import errors

Attributes = dict[str, str]

PROLOGUE = f'<?xml version="1.0" encoding="UTF-8"?>\n<!-- {SIGNATURE} -->\n'
_UNWRITABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-F]{4})")
_MARKUP = re.compile('[&<>"\t\n\r\x85\u2028]')
_SPELT_OUT = re.compile("_x([0-9A-F]{4})_")


def spelt_out(text: str) -> str:
    """XML cannot hold control characters at all. Office files, and ours, spell them as _x0001_."""
    return _UNWRITABLE.sub(lambda sign: f"_x{ord(sign[0]):04X}_", text)


def escaped(text: str) -> str:
    """For an element's content or an attribute's value."""
    return _MARKUP.sub(lambda sign: f"&#{ord(sign[0])};", spelt_out(text))


def xml_text(value: object) -> str:
    return escaped(value) if isinstance(value, str) else str(value).lower()


def restored(text: str) -> str:
    return _SPELT_OUT.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


class XmlReader:
    """Subclasses get `start` and `end` with tags in lower case and without namespace prefixes."""

    root: str | None  # the outermost element, if only one will do

    def __init__(self, source: Source, encoding: str | None = "utf-8") -> None:
        self.source = source
        self.open_tags: list[str] = []  # those around the current element
        self.finished: list[Builder] = []
        self._local_names: dict[str, str] = {}
        self._text: list[str] = []
        self._blank_lines = 0
        self._parser = parser = expat.ParserCreate(encoding)
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        parser.AttlistDeclHandler = self._refuse_defaults

    def start(self, tag: str, attributes: Attributes) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._blank_lines

    def error(self, cause: str) -> FormatError:
        return self.source.error(self.line, cause)

    def required(self, attributes: Attributes, name: str, tag: str) -> str:
        if name not in attributes:
            for spelling, value in attributes.items():
                if spelling.lower() == name:
                    return value
            raise self.error(f'this <{tag}> has no "{name}"')
        return attributes[name]

    def exact(self, text: str) -> str:
        return restored(text) if self.source.is_ours else text

    def check_claims(self, vertices: str = "", edges: str = "") -> None:
        """The counts that a file may give in advance."""
        counts = (
            natural(self.source, self.line, word, "a count") if word.isdecimal() else 0
            for word in (vertices, edges)
        )
        self.source.check_size(self.line, *counts)

    def collect_text(self) -> None:
        self._text.clear()
        self._parser.CharacterDataHandler = self._text.append

    def collected_text(self) -> str:
        self._parser.CharacterDataHandler = None
        return "".join(self._text)

    def documents(self) -> Iterator[Document]:
        begun = False
        for chunk in self.source.chunks():
            if not begun:
                # XML allows nothing before its declaration, but pasted text often has an empty line there.
                content = chunk.lstrip()
                self._blank_lines += chunk.count("\n", 0, len(chunk) - len(content))
                chunk, begun = content, bool(content)
            yield from self._feed(chunk, False)
        yield from self._feed("", True)

    def _feed(self, chunk: str, last: bool) -> Iterator[Document]:
        self.feed(chunk.encode(errors="replace"), last)
        while self.finished:
            yield self.finished.pop(0).document()

    def feed(self, data: bytes, last: bool) -> None:
        try:
            self._parser.Parse(data, last)
        except expat.ExpatError as error:
            cause = f"the XML is broken in column {error.offset + 1}: {expat.ErrorString(error.code)}"
            if last and self.open_tags:
                cause = f"the file ends before </{self.open_tags[-1]}>"
            raise self.source.error(error.lineno + self._blank_lines, cause) from None

    def _start(self, name: str, attributes: Attributes) -> None:
        tag = self._local_names.get(name) or self._local_names.setdefault(name, name.split(":")[-1].lower())
        if self.open_tags:
            self.start(tag, attributes)
        elif self.root not in (tag, None):
            raise self.error(f"the outermost element is {shown(name)}, not <{self.root}>")
        self.open_tags.append(tag)
        if len(self.open_tags) > errors.MAX_NESTING:
            raise self.source.too_deep(self.line)

    def _end(self, name: str) -> None:
        tag = self.open_tags.pop()
        if self.open_tags:
            self.end(tag)

    def _refuse_entity(self, name: str, *details: object) -> None:
        raise self.error(
            f"the XML entity {shown(name)} is refused: entities can name other files or grow past any limit"
        )

    def _refuse_defaults(self, tag: str, name: str, kind: str, default: str | None, required: int) -> None:
        if default is not None and len(default) > 1000:
            self._refuse_entity(name)

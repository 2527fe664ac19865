"""JSON by offsets into its text, so that no one call parses much, and every fault has a line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from explorer.formats.common.options import FormatError, shown
from explorer.formats.common.source import Source, line_at
from explorer.runtime import errors

_WINDOW = 1 << 15
_GAP = re.compile(r"(?:\s++|//[^\n]*+)*+")
_DECODER = json.JSONDecoder(strict=False)
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"')
_NO_BRACKET = re.compile(r"[^\[\]{}]++")


class JsonText:
    def __init__(self, source: Source, text: str) -> None:
        self.source = source
        self.text = text
        self._ends: dict[int, int] = {}  # of the long values, once checked

    def line(self, place: int) -> int:
        return line_at(self.text, place)

    def error(self, place: int, cause: str) -> FormatError:
        return self.source.error(self.line(place), cause)

    def sign(self, place: int) -> str:
        return self.text[place : place + 1]

    def roots(self) -> Iterator[int]:
        """Where each outermost value starts, once its syntax is checked. JSON Lines has several."""
        place = self._after_gap(0)
        while place < len(self.text):
            end = self.end(place)
            yield place
            place = self._after_gap(end)

    def value(self, place: int) -> Any:
        """For a value that is expected to be short."""
        return self._decode(place)[0]

    def end(self, place: int, depth: int = 0) -> int:
        """Where the value ends. This checks its syntax and its nesting."""
        if place in self._ends:
            return self._ends[place]
        if self.sign(place) not in ("[", "{"):
            return self._decode(place)[1]
        if depth >= errors.MAX_NESTING:
            raise self.source.too_deep(self.line(place))
        if short := self._attempt(self.text[place : place + 2048], depth):
            return place + short[1]
        for _ in self._batches(place, depth):
            pass
        return self._ends[place]

    def members(self, place: int) -> dict[str, int]:
        """Where the value of each key of an object starts."""
        if self.sign(place) != "{":
            raise self.error(place, "expected an object in braces")
        return dict(self._entries(place))

    def item(self, place: int, index: int) -> int:
        """Where an item of an array or object starts. It is slow, and meant for errors."""
        return next((start for count, (_, start) in enumerate(self._entries(place)) if count == index), place)

    def items(self, place: int) -> Iterator[int]:
        return (start for _, start in self._entries(place))

    def batches(self, place: int, meaning: str, brackets: str = "[") -> Iterator[Any]:
        """The array's items in short lists or, for an object, its members in short dicts."""
        if self.sign(place) not in brackets:
            raise self.error(place, f"{meaning} must be a list in square brackets")
        for batch in self._batches(place, 0):
            if isinstance(batch, tuple):
                key, start = batch
                yield [self.value(start)] if self.sign(place) == "[" else {key: self.value(start)}
            else:
                yield batch

    def _batches(self, start: int, depth: int) -> Iterator[Any]:
        """Parsed runs of items; a (key, place) for each item that has to be taken alone."""
        opening = self.sign(start)
        closing = "]" if opening == "[" else "}"
        place = self._after_gap(start + 1)
        alone_until = 0
        while self.sign(place) != closing:
            self.source.progress.report(place / len(self.text), "Reading")
            parsed = None
            if place >= alone_until:
                piece = self._whole_items(place, opening)
                parsed = self._attempt(opening + piece + closing, depth) if piece else None
                alone_until = 0 if parsed else place + _WINDOW
            if parsed and parsed[0]:
                yield parsed[0]
                place += parsed[1] - 2
            else:
                key, place = self._key(place) if opening == "{" else ("", place)
                end = self.end(place, depth + 1)
                yield key, place
                place = end
            place = self._after_comma(place, closing)
        self._ends[start] = place + 1

    def _whole_items(self, place: int, opening: str) -> str:
        """A guess at a run of items: up to the last comma after which the text goes on as it began."""
        window = self.text[place : place + _WINDOW]
        like_first = re.match(r'\{\s*"[^"]{0,40}"|[\["]' if opening == "[" else '"', window)
        last = window.rfind(like_first[0] if like_first and like_first[0] != '"' else "")
        if like_first and like_first[0] == '"':
            last = max(window.rfind(gap + '"') for gap in (",", ", ", "  ", "\n", "\t")) + 1
        return window[: max(window.rfind(",", 0, max(last, 0)), 0)]

    def _attempt(self, piece: str, depth: int) -> tuple[Any, int] | None:
        """The value at the start of the piece and its length, unless it is unfinished, faulty or too deep."""
        try:
            value, length = _DECODER.raw_decode(piece)
        except (ValueError, RecursionError):
            return None
        if depth + piece.count("[", 0, length) + piece.count("{", 0, length) > errors.MAX_NESTING:
            brackets = (
                _NO_BRACKET.sub("", _STRING.sub("", piece[:length])).replace("{", "[").replace("}", "]")
            )
            while brackets:
                brackets, depth = brackets.replace("[]", ""), depth + 1
        return (value, length) if depth <= errors.MAX_NESTING else None

    def _entries(self, start: int) -> Iterator[tuple[str, int]]:
        closing = "]" if self.sign(start) == "[" else "}"
        place = self._after_gap(start + 1)
        while self.sign(place) != closing:
            self.source.progress.check()
            key, place = self._key(place) if closing == "}" else ("", place)
            yield key, place
            place = self._after_comma(self.end(place), closing)

    def _key(self, place: int) -> tuple[str, int]:
        if self.sign(place) != '"':
            raise self._unexpected(place, "a key in double quotes")
        key, place = self._decode(place)
        place = self._after_gap(place)
        if self.sign(place) != ":":
            raise self._unexpected(place, "a colon")
        return key, self._after_gap(place + 1)

    def _after_comma(self, place: int, closing: str) -> int:
        place = self._after_gap(place)
        if self.sign(place) == ",":
            return self._after_gap(place + 1)
        if self.sign(place) != closing:
            raise self._unexpected(place, f"a comma or {closing}")
        return place

    def _after_gap(self, place: int) -> int:
        gap = _GAP.match(self.text, place)
        return gap.end() if gap else place

    def _decode(self, place: int) -> tuple[Any, int]:
        try:
            return _DECODER.raw_decode(self.text, place)
        except json.JSONDecodeError as error:
            if error.msg == "Expecting value":
                raise self._unexpected(error.pos, "a value") from None
            cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
            raise self.error(error.pos, f"the JSON is broken: {cause}") from None
        except ValueError:
            raise self.error(place, "a number has too many digits") from None

    def _unexpected(self, place: int, wanted: str) -> FormatError:
        found = self.text[place : place + 20].partition("\n")[0]
        return self.error(
            place,
            f"the JSON needs {wanted} here, " + (f"not {shown(found)}" if found else "but the file ends"),
        )

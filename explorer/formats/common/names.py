"""Vertex names on their way in from other programs and out to spreadsheets."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from html.entities import html5

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_ODD_SPACE = re.compile("[\xa0\u2007\u202f\u3000]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{2,32}));")
_DECIMAL = re.compile(r"-?\d{1,18}(?:\.0+|(?:\.\d{1,30})?[eE][+-]\d\d?)")
# What a spreadsheet would take for a formula or an error, or we for a comment.
_FORMULA = re.compile(r"[=+@\t\r]|[#%]\s|#[A-Z/0]+[!?A]\Z|-(?![0-9]+\Z)")
_TYPEWRITER_SIGNS = str.maketrans("‘’“”–—", "''\"\"--")
INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


def tidy(label: str) -> str:
    """Without what nobody can see: outer and no-break spaces, and the way accents are stored."""
    if not label.isascii():
        label = _SURROGATE.sub("\ufffd", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", label)))
        label = unicodedata.normalize("NFC", label)
    return label.strip()


def likenesses(names: Sequence[str]) -> list[str]:
    """Equal for names that differ only in case, width, a full stop, or a word processor's signs."""
    text = "\0".join(names) + "\0"
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_TYPEWRITER_SIGNS)
    return text.casefold().replace(".\0", "\0").replace("  ", " ").split("\0")[:-1]


def are_plain(cells: Sequence[str]) -> bool:
    """A quick look at many cells: if true, neither `tidy` nor `unguard` would change one."""
    text = "|".join(("", *cells, ""))
    marks = ("| ", " |", "|'", '|"')
    return text.isprintable() and not any(mark in text for mark in marks) and tidy(text) == text


def as_integer(cell: str) -> str | None:
    """The digits of 12, and of the 12.0 and 1.2e+01 that numerical programs make of it."""
    if INTEGER.fullmatch(cell):
        return cell
    if _DECIMAL.fullmatch(cell) or (not cell.isascii() and cell.isdecimal() and len(cell) < 18):
        value = Decimal(cell)
        if abs(value) < 10**18 and value == int(value):
            return str(int(value))
    return None


def unescape(text: str) -> str:
    """Resolves &amp; and &#233;. Unlike HTML it needs the semicolon, so that "R&reg" stays."""

    def character(entity: re.Match[str]) -> str:
        if entity[3]:
            return html5.get(entity[3] + ";", entity[0])
        code = int(entity[1]) if entity[1] else int(entity[2], 16)
        return chr(code) if code <= 0x10FFFF else entity[0]

    return _ENTITY.sub(character, text) if "&" in text else text


def without_tags(html: str) -> str:
    """The text that a label in HTML shows."""
    html = re.sub(r"(?i)<(?:br|/td|/tr|/p)\b[^<>]*+>", " ", html)
    return " ".join(unescape(re.sub(r"<[^<>]*+>", "", html)).split())


def guard(name: str) -> str:
    """The name as a cell that no spreadsheet takes for a formula, and that `unguard` restores."""
    return "'" + name if _needs_guard(name) else name


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else tidy(cell)


def _needs_guard(name: str) -> bool:
    bare = name.lstrip("'")
    return (
        not bare or bool(_FORMULA.match(bare)) or tidy(bare) != bare or as_integer(bare) not in (None, bare)
    )

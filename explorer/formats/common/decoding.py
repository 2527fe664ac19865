"""The one place where bytes become text."""

import codecs
import contextlib
import re
from collections.abc import Iterator

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "mac-roman": "old Macintosh",
}
# A Western word takes its accents from one of these; other code pages seldom look so under Windows-1252.
_WESTERN_ALPHABETS = [
    set(letters)
    for letters in ("àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé")
]
_WESTERN_SIGNS = set("\xa0‘’‚“”„–—…«»°€§·×©®™•")
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*+")
_LAST_WORD = re.compile(rb"(?:[A-Za-z\xc0-\xff]|(?<![\x80-\xff])[\x80-\xbf])[A-Za-z\x80-\xff]*+\Z")
_COMMENT = re.compile(rb"^[ \t]*+(?:[#%]+ |// )[^\r\n]*", re.MULTILINE)
_DOT_CHARSET = re.compile(rb'charset\s*=\s*"?(?i:latin-?1|l1|iso[-_]?8859-1)\b')
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""", re.IGNORECASE)


class Undecodable(Exception):
    def __init__(self, lines_before: int, word: bytes, encoding: str | None) -> None:
        self.lines_before = lines_before  # within the piece that failed
        self.word = word
        self.encoding = encoding  # None if the file names none, so that the user has to


def is_text_encoding(name: str) -> bool:
    """Codecs that unpack or interpret, such as zlib and unicode_escape, are not."""
    try:
        "a".encode(name)
        return not re.search("escape|idna|punycode|utf-7", codecs.lookup(name).name)
    except (LookupError, ValueError):
        return False


def marked_encoding(head: bytes) -> str | None:
    """The encoding other than UTF-8 that a byte-order mark, a pattern of zeros or XML declares."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2], head[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) > 1 and 10 * letters.count(0) < len(letters):
            return encoding
    if declared := _DECLARATION.match(head):
        name = declared[1].decode()
        # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        if is_text_encoding(name) and not codecs.lookup(name).name.startswith(("utf", "ascii")):
            return name
    return None


class Decoder:
    """Decodes piece by piece. Unmarked text is UTF-8, or Windows-1252 where its words show that."""

    def __init__(self, encoding: str | None) -> None:
        self._encoding = encoding
        self._decoder = codecs.getincrementaldecoder(encoding)() if encoding else None
        self._unfinished = b""
        self.guessed_western = self._declares_western = False

    def decode(self, data: bytes) -> str:
        """Empty data is the end."""
        if self._decoder is not None:
            try:
                return self._decoder.decode(data, not data)
            except UnicodeError as error:
                raise Undecodable(
                    _line_ends(data[: getattr(error, "start", 0)]), b"", self._encoding
                ) from error
        whole = self._unfinished + data
        self._declares_western |= b"charset" in whole and _DOT_CHARSET.search(whole) is not None
        last_word = _LAST_WORD.search(whole, max(len(whole) - 80, 0)) if data else None
        whole, self._unfinished = (whole[: last_word.start()], last_word[0]) if last_word else (whole, b"")
        try:
            return whole.decode()
        except UnicodeError:
            return self._mend(whole)

    def _mend(self, data: bytes) -> str:
        """Word by word, so that a file edited under both encodings comes out right."""
        outside_comments = _COMMENT.sub(b"", data)
        for match in _FOREIGN_WORD.finditer(outside_comments):
            if not (self._declares_western or _is_utf8(match[0])):
                if not _is_western(match[0]):
                    raise Undecodable(_line_ends(outside_comments[: match.start()]), match[0], None)
                self.guessed_western = True
        return _FOREIGN_WORD.sub(lambda match: _decode_word(match[0]).encode(), data).decode()


def _line_ends(data: bytes) -> int:
    return max(data.count(b"\n"), data.count(b"\r"))


def readings(word: bytes) -> Iterator[tuple[str, str, str]]:
    """The code page, its language and the word under it, for each page that has such a word."""
    for page, language in CODE_PAGES.items():
        with contextlib.suppress(UnicodeError):
            yield page, language, word.decode(page)


def _is_utf8(word: bytes) -> bool:
    return word.decode(errors="ignore").encode() == word


def _decode_word(word: bytes) -> str:
    return word.decode() if _is_utf8(word) else word.decode("cp1252", errors="replace")


def _is_western(word: bytes) -> bool:
    text = word.decode("cp1252", errors="replace")
    accents = [sign for sign in text.lower() if not sign.isascii() and sign not in _WESTERN_SIGNS]
    if re.search(r"[^\0-\x7f]{3}|[a-z][À-Þ]", text) or (len(accents) == len(text) and text not in "àéÀ"):
        return False
    return any(alphabet.issuperset(accents) for alphabet in _WESTERN_ALPHABETS)

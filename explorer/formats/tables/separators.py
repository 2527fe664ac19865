"""Which separator a table uses, and how a line falls into cells under it."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

from explorer.formats.tables.words import named_ends

SPACE = " "
WIDE_SPACE = "  "  # columns lined up with two spaces or more
MIXED = ",; "  # whatever the typist felt like on each line
DELIMITERS = ("\t", ";", ",", "|")
BY_NAME = {"tab": "\t", "\\t": "\t", "space": SPACE, "comma": ",", "semicolon": ";", "colon": ":"}

_PATTERNS = {SPACE: r"\s++", WIDE_SPACE: r"\s{2,}+|\t", MIXED: r"[\s,;]++"}
_ENCLOSED = re.compile(r'"[^"]*+"|\([^()]*+\)')
_OPENS_CELL = re.compile("[\"'“„(]")
_DECIMAL_WEIGHT = re.compile(r"[^\s,]++\s++[^\s,]++\s++-?\d++(?:,\d++)?")


class OpenQuote(Exception):
    """A cell starts with a quote that the line does not close."""


def start_of(line: str) -> str:
    """Enough of a long line to judge it by. It ends with a whole item."""
    return line if len(line) < 2000 else re.sub(r"(?:[,;][^,;]{0,99}|\s\S{0,99})\Z", "", line[:2000])


def without_enclosed(line: str) -> str:
    """The start of the line, with one letter for whatever stands in quotes or round brackets."""
    return _ENCLOSED.sub("q", start_of(line))


@cache
def _cell_pattern(separator: str, single_quotes: bool) -> re.Pattern[str]:
    between = _PATTERNS.get(separator) or re.escape(separator)
    gap = "" if separator in _PATTERNS else r"[^\S\t]*+" if separator == "\t" else r"\s*+"
    quoted = r'"(?P<doubled>(?:[^"]++|"")*+)"|"(?P<slashed>(?:[^"\\]++|\\.)*+)"|[“„]([^“”„]*+)[”“]'
    if single_quotes or separator in _PATTERNS:
        quoted += r"|'([^']++)'"
    if separator in _PATTERNS:
        quoted += r"|(\([^()]*+\))"
    plain = rf"(?P<plain>(?:(?!{between}).)*+)"
    return re.compile(rf"(?:{gap}(?:{quoted}){gap}|{plain})(?:(?P<more>{between})|\Z)", re.DOTALL)


def split(line: str, separator: str, single_quotes: bool = False) -> list[str]:
    """The cells, without quotes, without spaces around them, and without empty ones at the end."""
    if _OPENS_CELL.search(line):
        text = line.strip() if separator in _PATTERNS else line
        cells = _quoted_cells(text, _cell_pattern(separator, single_quotes))
    elif separator == SPACE:
        return line.split()
    elif separator in _PATTERNS:
        cells = re.split(_PATTERNS[separator], line.strip())
    else:
        cells = [cell.strip() for cell in line.split(separator)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _quoted_cells(line: str, pattern: re.Pattern[str]) -> list[str]:
    cells, place = [], 0
    while match := pattern.match(line, place):
        if match["plain"] is not None:
            cell = match["plain"].strip()
            if cell.startswith('"') and '"' not in line[line.index('"', place) + 1 :].replace('""', ""):
                raise OpenQuote
        elif match["doubled"] is not None:
            cell = match["doubled"].replace('""', '"')
        else:
            cell = next(text for text in match.groups() if text is not None).replace('\\"', '"')
        # After the apostrophe that guards a cell, spaces belong to the name.
        cells.append(cell if cell.startswith("'") else cell.strip())
        place = match.end()
        if match["more"] is None:
            break
    return cells


def of_header(lines: Sequence[str]) -> str | None:
    """The delimiter under which one of the first lines is a header in the usual words."""
    for line in lines[:30]:
        for separator in DELIMITERS:
            if separator in line and named_ends(line[:2000].split(separator)):
                return separator
    return None


def choose(lines: Sequence[str], usual: str | None) -> str:
    """The separator of these lines, none of them empty or a comment. `usual` is the extension's."""
    bare = (without_enclosed(line).strip(" ") for line in lines)
    several = [line for line in bare if re.search(r"\S[\s,;|]+\S|[,;|\t]$", line)]
    if usual and 2 * len(several) < len(lines):
        return usual
    if all(re.fullmatch(r"[^\s,;]++ [^,;]++;", line) for line in several):
        return SPACE  # the semicolons only end the lines
    present = [mark for mark in DELIMITERS if _is_used(several, mark)]
    if present:
        best = max(present, key=lambda mark: _regularity(several, mark))
        if best == "," and all(map(_DECIMAL_WEIGHT.fullmatch, several)):
            return SPACE
        untidy = _all_numbers(several) and _regularity(several, SPACE) > _regularity(several, best)
        return SPACE if best == "\t" != usual and untidy else best
    if _all_numbers(several[1:]) and any(re.search(r"^\d+\s*[,;]", line) for line in several):
        return MIXED
    if usual and any(usual in line for line in several):
        return usual
    if _regularity(several, WIDE_SPACE) > _regularity(several, SPACE):
        return WIDE_SPACE
    return MIXED if any(re.fullmatch(r"\w+\s*[,;]\s*\w+", line) for line in several) else SPACE


def _is_used(lines: Sequence[str], mark: str) -> bool:
    """In most lines, or in some whose cells come again as lines of their own."""
    marked = [line for line in lines if mark in line]
    cells = {cell.strip() for line in marked for cell in line.split(mark)}
    return 2 * len(marked) > len(lines) or not cells.isdisjoint(lines)


def _all_numbers(lines: Sequence[str]) -> bool:
    return all(re.fullmatch(r"[-\d\s,;.]*", line) for line in lines)


def _regularity(lines: Sequence[str], separator: str) -> int:
    """How many lines have the commonest number of separators, where that is not none."""
    pattern = re.compile(_PATTERNS.get(separator) or re.escape(separator))
    counts = Counter(len(pattern.findall(line)) for line in lines)
    return max((lines_with for count, lines_with in counts.items() if count), default=0)

"""Lines that spell their edges out: "a -> b", "1-2, 2-3" or "a: b, c"."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

from explorer.formats.common.data import WEIGHT
from explorer.formats.common.options import shown
from explorer.formats.tables import separators
from explorer.formats.tables.adjacency import is_symmetric
from explorer.formats.tables.markers import below_title
from explorer.formats.tables.rows import Row, Table, is_number

_ARROWS = r"<-++>|-++>|<-++|--++|<=>|=>|[→↔←⟷—\uf3d4\uf3d5]|\\\[(?:Und|D)irectedEdge\]"
ARROW = re.compile(_ARROWS)
SPACED_DASH = re.compile(rf"{_ARROWS}|\s[-–−]\s")
DASH = re.compile(rf"{_ARROWS}|[-–−]")
COLON = re.compile(":")
# In "1,2; 2,3" and "1 2, 2 3" the link is whatever stands inside a pair.
_PAIRS = {
    re.compile(","): re.compile(r"\d++, ?\d++(?:(?: ?; ?| )\d++, ?\d++)++;?"),
    re.compile(r"(?<=\w) (?=\w)"): re.compile(
        r"(?:\d++|\w) (?:\d++|\w)(?: ?[,;] ?(?:\d++|\w) (?:\d++|\w))++[,;]?"
    ),
}
_HEAD_AND_COLON = re.compile(r"[^:,;\t]{1,80}:(?:\s.*)?|[\w.-]++:[\w.-]++(?:[, ]++[\w.-]++)*+")
_WITH_WEIGHT = re.compile(r"^[(\[{]|[(:=] ?[0-9.]++\)?$")
_WEIGHTED_EDGE = re.compile(
    rf"(?P<edge>\s*+(?P<tail>\w[\w ]*?)"
    rf"(?P<link> *+(?:{_ARROWS}) *+|[-–−]| ++[-–−] ++)(?P<head>\w[\w ]*?))"
    r"(?:(?P<marked>\s*+[:=(]\s*+)|[\s,;]++)(?P<weight>-?\d++(?:\.\d++)?)\)?[\s;]*+"
)


def _most(answers: Iterable[object], share: float = 0.5) -> bool:
    listed = list(answers)
    return sum(map(bool, listed)) > share * len(listed)


def without_weights(table: Table, texts: Sequence[str]) -> list[str]:
    """The edges alone, if each line is one edge and a number: "a-b 3", "1 - 2: 5" or "a -> b (3)"."""
    texts = below_title(texts)
    edges = [edge for text in texts if (edge := _weighted_edge(text))]
    unweighted = sum(re.fullmatch(r"\s*+\w++-\w++\s*+", text) is not None for text in texts)
    format = table.source.options.format
    if len(edges) <= unweighted or len(edges) + unweighted < len(texts) or format == "adjlist":
        return []
    tails, heads, weights = ({edge[part] for edge in edges} for part in ("tail", "head", "weight"))
    hyphens, marked = any(edge["link"] == "-" for edge in edges), any(edge["marked"] for edge in edges)
    if hyphens or not (marked or all(map(str.isdecimal, heads))):
        # A hyphen or a number may be part of a name, but then no tail is a head too.
        letters = all(len(name) == 1 and name.isalpha() for name in tails | heads)
        digits = all(len(name) == 1 and name.isdecimal() for name in tails | heads)
        if tails.isdisjoint(heads) and not (letters or digits):
            return []
    elif not marked and format != "edgelist" and len(tails) == len(edges) and "".join(weights).isdecimal():
        if tails >= heads | weights:
            return []
        raise table.question(
            None,
            f"in {shown(texts[0].strip())} the last number may be a weight or a second neighbour",
            ("format", "edgelist", "it is a weight"),
            ("format", "adjlist", "it is a neighbour"),
        )
    return [edge["edge"] for edge in edges]


def _weighted_edge(text: str) -> re.Match[str] | None:
    return _WEIGHTED_EDGE.fullmatch(text) if len(text) < 200 else None


def link_in(texts: Sequence[str]) -> re.Pattern[str] | None:
    """What joins two names in these lines, if they are phrases."""
    lines = [separators.without_enclosed(text).strip() for text in texts]
    if _most(map(ARROW.search, lines), 0.49) and _most(
        ARROW.search(re.sub(r"[,\t][^,\t]*$", "", line)) for line in lines[-2:]
    ):
        return ARROW
    pieces = [piece for line in lines for piece in re.split("[,;\t]", line) if piece.strip()]
    # Two names with dashes on each of several lines are two columns.
    in_columns = len(lines) > 1 and len(pieces) == 2 * len(lines)
    if _most(map(SPACED_DASH.search, pieces), 0.6) and not in_columns:
        return SPACED_DASH
    words = [re.findall(r"[^\s,;]++", line) for line in lines]
    dashed = [row for row in words if all(re.fullmatch(r"\w++(?:[-–−]\w++)++", word) for word in row)]
    if 2 * len(dashed) > len(lines) and not (len(dashed) > 1 and all(len(row) == 2 for row in dashed)):
        return DASH
    for link, pairs in _PAIRS.items():
        # Several lines of two pairs each are columns of decimal numbers or of coordinates.
        if all(map(pairs.fullmatch, lines)) and (len(lines) == 1 or len(link.findall(lines[0])) > 2):
            return link
    unindented = [line for line, text in zip(lines, texts, strict=True) if ":" in line or text[0] != " "]
    if _most(map(_HEAD_AND_COLON.fullmatch, unindented), 0.6) and not any(
        re.search(r"\w:\w.*\w:\w", line) for line in lines
    ):
        return COLON
    return None


class Phrases:
    def __init__(self, table: Table, link: re.Pattern[str], texts: Sequence[str], weighted: bool) -> None:
        self.table, self.error = table, table.source.error
        self._weighted = weighted
        self.link = link
        self._heads = {link.split(text)[0].strip() for text in texts}
        self._last_head, self._last_line = "", 0
        # A linked list prints as "0 -> 1 -> 3": the neighbours of 0, and not a path.
        lists = [Row(0, [name.strip() for name in link.split(text)]) for text in texts]
        self._linked_lists = len(self._heads) == len(lists) > 2 and is_symmetric(lists)
        self._linked_lists &= link is ARROW and any(len(row.cells) > 2 for row in lists)
        table.kind = "adjlist" if link is COLON or self._linked_lists else "edgelist"

    def rows(self, line: int, text: str) -> Iterable[Row]:
        if self._weighted and (edge := _weighted_edge(text)):
            text, self.table.details = edge["edge"], {WEIGHT: edge["weight"]}
        if self.link is COLON:
            return self._list(line, text)
        if self._linked_lists:
            names = (name.strip() for name in self.link.split(text))
            return [Row(line, [name for name in names if name.lower() not in ("", "null", "nil", "none")])]
        if settings := re.search(r"\s\[[^\[\]=]*+=[^\[\]]*+\]", text):  # as in Graphviz's [color=red]
            pairs = re.findall(r'(\w++) ?= ?(?:"([^"]*+)"|([^\s,;\]]++))', settings[0])
            text, self.table.details = settings.re.sub("", text), {name: a or b for name, a, b in pairs}
        self.table.directed |= re.search("(?<![<-])-++>|→|←|\uf3d5|DirectedEdge", text) is not None
        return self._rows_in_pieces(line, text)

    def _rows_in_pieces(self, line: int, text: str) -> Iterator[Row]:
        rows: list[Row] = []
        for piece in filter(str.strip, self._pieces(text)):
            yield from (rows := self._edges(line, piece, rows[-1] if rows else None))

    def _pieces(self, text: str) -> list[str]:
        if self.link is DASH:
            return re.findall(r"[^\s,;]++", text)
        if self.link in _PAIRS:
            return re.findall(r"\w++(?:, ?| )\w++|\w++", text)
        words = re.findall(r"[^\s,;]++", text)
        if all(ARROW.search(word[1:-1]) and word[0].isalnum() and word[-1].isalnum() for word in words):
            return words  # as in "1->2 2->3"
        return re.findall(r'(?:"[^"]*+"|[^,;\t])++', text)

    def _edges(self, line: int, piece: str, before: Row | None) -> list[Row]:
        *chain, last = (name.strip() for name in self.link.split(piece))
        chain = [name.strip("\"'") for name in chain]
        if not all(chain):
            raise self.error(line, f"a name is missing in {shown(piece.strip())}")
        if not chain and (before is None or len(before.cells) < 2):
            return [Row(line, [last])]
        tail = chain[-1] if chain or before is None else before.cells[0]  # "a -> b, c" goes on from a
        heads = self._names(line, last)
        weights = [head for head in heads[bool(chain) :] if is_number(head) and not is_number(tail)]
        if weights:
            self.table.details = {WEIGHT: weights[0]}
        ends = [[tail, head] for head in heads if head not in weights] if heads else [[tail]]
        return [Row(line, list(cells)) for cells in (*itertools.pairwise(chain), *ends)]

    def _list(self, line: int, text: str) -> list[Row]:
        if line <= self._last_line:  # the sample is over, and reading starts again
            self._last_head = ""
        self._last_line = line
        if ":" in text:
            head, rest = re.split(r":(?=\s|$)" if re.search(r":(\s|$)", text) else ":", text, maxsplit=1)
            self._last_head = head.strip().strip("\"'")
        elif text[0].isspace() and self._last_head:
            rest = text  # a long list goes on, indented
        elif self._last_head and re.search(r"[\s,;]", text.strip()):
            raise self.error(line, "the other lines have a colon after their vertex, but this has none")
        else:
            return [Row(line, [text.strip()])]
        return [Row(line, [self._last_head, *self._names(line, rest)])]

    def _names(self, line: int, text: str) -> list[str]:
        """Those in "b, c", "b c" or "[b, c]"."""
        text = text.strip(" \t;")
        if text[:1] + text[-1:] in ("[]", "{}", "()") and text not in self._heads:
            text = text[1:-1]
        try:
            cells = separators.split(re.sub("[\t;]", ",", text), ",", single_quotes=True)
            in_a_list = self.link is COLON and len(cells) == 1 and '"' not in text
            names = [name for cell in cells for name in self._words(cell, in_a_list)]
        except separators.OpenQuote:
            raise self.error(line, "a quote is opened here and never closed") from None
        for name in names:
            if _WITH_WEIGHT.search(name) and name not in self._heads:
                raise self.error(line, f"{shown(name)} looks like a name with a weight; list names only")
        return names

    def _words(self, cell: str, in_a_list: bool) -> list[str]:
        """Several names, or one with spaces?"""
        words = cell.split()
        if len(words) < 2 or cell in self._heads:
            return [cell] if words else []
        known = all(word in self._heads or len(word) == 1 or is_number(word) for word in words)
        return words if known or (in_a_list and not any(" " in head for head in self._heads)) else [cell]

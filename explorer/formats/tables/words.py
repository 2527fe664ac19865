"""The words that people put above the columns of an edge list."""

import re
import unicodedata
from collections.abc import Sequence

_TAILS_AND_HEADS = re.findall(
    r"(\w+)/(\w+)",
    "source/target source/destination source/dest source/sink src/dst src/dest src/tgt src/trg src/target "
    "from/to origin/destination origin/dest start/end tail/head parent/child sender/receiver "
    "sender/recipient ego/alter subject/object first/second left/right follower/followee u/v i/j "
    "home/away winner/loser "
    "von/nach quelle/ziel source/cible de/vers origen/destino origem/destino",
)
_QUALIFIED = [pair for pair in _TAILS_AND_HEADS if pair[0] in ("source", "src", "from", "origin", "start")]
_FILLER = re.compile(r"(?:node|vertex|id|name|label|index)+")
_NUMBERED = re.compile(
    r"(node|vertex|vertice|v|n|id|end|endpoint|point|person|name|user|gene|protein|author|character|city|"
    r"actor|item|col|column|var|participant|knoten|sommet)(?:id)?([12ab])(?:id|name)?"
)
_WEIGHT = re.compile("weight|value|cost|distance|length|strength|capacity|gewicht|poids|peso|^w$")
_VERTEX_TITLES = ("id", "node", "nodeid", "vertex", "name", "label")
_PROPERTY_TITLES = ("label", "name", "x", "degree", "eccentricity", "component", "colour", "color")
_NOUNS = re.compile(
    "(?:node|vertex|edge|name|id|person|friend|user|item|author|coauthor|paper|actor|movie|film|city|country|"
    "neighbou?r|member|group|employee|manager|student|course|teacher|gene|protein|word|station|airport|"
    "know|border|connection|character|label|type|weight|value|vertice|adjacent|adjacency|list)+s?"
)


def plain_word(cell: str) -> str:
    """Without case, spaces, punctuation and a remark in brackets."""
    cell = unicodedata.normalize("NFKC", cell[:100]).casefold()
    return re.sub(r"\(.*?\)|[\W_]", "", cell)


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of an edge's two ends, if these cells are a header in the usual words."""
    words = [plain_word(cell) for cell in cells[:200]]
    for spelling in (words, [_without_filler(word) for word in words]):
        for tail, head in _TAILS_AND_HEADS:
            if tail in spelling and head in spelling and (len(tail) > 1 or _has_few_letters(words)):
                return spelling.index(tail), spelling.index(head)
    for word in words[:20]:  # as in "From city" and "To city"
        for tail, head in _QUALIFIED:
            if tail in word and word.isalpha() and word.replace(tail, head, 1) in words:
                return words.index(word), words.index(word.replace(tail, head, 1))
    numbered = {
        match.groups(): column for column, word in enumerate(words) if (match := _NUMBERED.fullmatch(word))
    }
    for (stem, suffix), column in numbered.items():
        partner = numbered.get((stem, {"1": "2", "a": "b"}.get(suffix, "")))
        if partner is not None:
            return column, partner
    return None


def _without_filler(word: str) -> str:
    return _FILLER.sub("", word)


def _has_few_letters(words: Sequence[str]) -> bool:
    """Among many single letters, u and v are vertices."""
    return sum(len(word) == 1 for word in words) <= 3


def could_be_vertices(cells: Sequence[str]) -> bool:
    """Whether a header's words are also common as names, as u, v, node1 and start are."""
    return any(len(cell) <= 1 or _NUMBERED.fullmatch(plain_word(cell)) for cell in cells)


def is_weight(cell: str) -> bool:
    return _WEIGHT.search(plain_word(cell)) is not None


def doubt_about(titles: Sequence[str]) -> str | None:
    """Why the columns with these titles seem not to hold edges."""
    if len(titles) == 2 and is_weight(titles[0]) != is_weight(titles[1]):
        return "one of the two columns is headed as a weight, so a column of vertices seems to be missing"
    if plain_word(titles[0]) in _VERTEX_TITLES and plain_word(titles[1]) in _PROPERTY_TITLES:
        return "the header is that of a list of vertices, and the edges seem to be in another table"
    return None


def is_noun(cell: str) -> bool:
    return _NOUNS.fullmatch(plain_word(cell)) is not None


def names_neighbours(cells: Sequence[str]) -> bool:
    if len(cells) > 2 and re.fullmatch("(?:friend|choice)1", plain_word(cells[1])):
        return plain_word(cells[0]) in ("name", "student", "pupil", "person")
    return len(cells) > 1 and re.match("neighbou?r|adjacen|nachbar|voisin", plain_word(cells[1])) is not None


def placeholder_numbers(names: Sequence[str]) -> list[str]:
    """Those of V1, V2, V3, which is what R and MATLAB call columns without names. For other names, none."""
    found = [re.fullmatch(r"(?i)(?:v|x|var|col|column)(\d+)", name) for name in names]
    return [match[1] for match in found if match] if len(names) > 2 and all(found) else []


def is_total(cell: str) -> bool:
    return plain_word(cell) in ("total", "totals", "sum", "grandtotal", "degree")

"""The table of formats."""

import difflib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from explorer.formats import (
    dimacs,
    dot,
    gexf,
    gml,
    graph6,
    graphml,
    literal,
    matrix_market,
    metis,
    node_link,
    pajek,
    planar_code,
    retract,
    tgf,
    xlsx,
)
from explorer.formats.common.options import shown
from explorer.formats.common.source import Source
from explorer.formats.tables import edge_writers, survey
from explorer.model.document import Document
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Progress

Reader = Callable[[Source], Iterator[Document]]
Writer = Callable[[Document, Progress], Iterator[str]]


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    extensions: tuple[str, ...]  # with their dots, the usual one first
    reader: Reader = field(repr=False)
    writer: Writer | None = field(default=None, repr=False)
    start: re.Pattern[str] | None = None  # how its text begins, whatever the extension
    # What a file that we write holds:
    keeps_names: bool = True
    keeps_positions: bool = False
    holds_many: bool = False

    @property
    def writable(self) -> bool:
        return self.writer is not None


def _one_a_line(name: str, extensions: tuple[str, ...], writer: Writer | None) -> Format:
    return Format(name, name, extensions, graph6.read, writer, keeps_names=False, holds_many=True)


_ALL = (
    Format("retract", "Retract Explorer", (".retract",), retract.read, retract.write, keeps_positions=True),
    _one_a_line("graph6", (".g6", ".graph6"), graph6.write_graph6),
    _one_a_line("sparse6", (".s6", ".sparse6"), graph6.write_sparse6),
    _one_a_line("digraph6", (".d6", ".digraph6"), None),
    Format("planar_code", "plantri's planar code", (".pc", ".plc", ".planar_code"), planar_code.read),
    Format(
        "edgelist",
        "Edge list",
        (".edgelist", ".edges", ".txt", ".el", ".ncol"),
        survey.read_text,
        edge_writers.write,
    ),
    Format("adjlist", "Adjacency list", (".adjlist", ".adj", ".lst"), survey.read_text),
    Format("matrix", "Adjacency matrix", (".mat", ".matrix"), survey.read_text),
    Format("csv", "CSV table", (".csv",), survey.read_text, edge_writers.delimited_writer(",")),
    Format("tsv", "TSV table", (".tsv", ".tab"), survey.read_text, edge_writers.delimited_writer("\t")),
    Format("xlsx", "Excel workbook", (".xlsx", ".xlsm"), xlsx.read),
    Format(
        "graphml", "GraphML", (".graphml", ".graphmlz"), graphml.read, graphml.write, keeps_positions=True
    ),
    Format("mtx", "Matrix Market", (".mtx", ".mm"), matrix_market.read, start=matrix_market.START),
    Format("dimacs", "DIMACS", (".dimacs", ".col", ".clq"), dimacs.read, dimacs.write, dimacs.START),
    Format("pace", "PACE", (".gr",), dimacs.read, dimacs.write_pace),
    Format(
        "dot",
        "Graphviz DOT",
        (".dot", ".gv"),
        dot.read,
        dot.write,
        dot.START,
        keeps_positions=True,
        holds_many=True,
    ),
    Format("gml", "GML", (".gml",), gml.read, gml.write, gml.START, keeps_positions=True),
    Format("gexf", "GEXF", (".gexf",), gexf.read),
    Format("json", "Node-link JSON", (".json", ".jsonl", ".cyjs"), node_link.read, start=node_link.START),
    Format("pajek", "Pajek", (".net", ".paj", ".pajek"), pajek.read, start=pajek.START),
    Format("metis", "METIS", (".graph", ".metis"), metis.read),
    Format("tgf", "Trivial Graph Format", (".tgf",), tgf.read),
    Format("python", "List of pairs", (".py",), literal.read),
)
FORMATS = {format.name: format for format in _ALL}
BY_EXTENSION = {extension: format for format in _ALL for extension in format.extensions}
_OTHER_NAMES = {
    "adjacencylist": "adjlist",
    "adjacency": "adjlist",
    "adjacencymatrix": "matrix",
    "excel": "xlsx",
}
_OTHER_NAMES |= {"graphviz": "dot", "nodelink": "json", "plantri": "planar_code", "matrixmarket": "mtx"}
_OTHER_NAMES |= {name.replace("_", ""): name for name in FORMATS}


def format_named(name: str) -> Format:
    """By its name or an extension, in any case and with any hyphens."""
    word = name.strip().lower().lstrip(".")
    known = FORMATS.get(_OTHER_NAMES.get("".join(filter(str.isalnum, word)), "")) or BY_EXTENSION.get(
        "." + word
    )
    if known is None:
        close = difflib.get_close_matches(word[:40], FORMATS, 1)
        advice = f"Did you mean {close[0]}?" if close else f"The formats are {', '.join(FORMATS)}."
        raise ExplorerError(f"There is no format {shown(name)}. {advice}")
    return known

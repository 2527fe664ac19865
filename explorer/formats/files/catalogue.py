"""The table of formats."""

import difflib
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from explorer.formats import (
    arrays,
    dimacs,
    dot,
    edge_index,
    edge_tables,
    gexf,
    gml,
    graph6,
    graphml,
    house_of_graphs,
    konect,
    literal,
    matrix_market,
    metis,
    node_link,
    node_link_writer,
    pajek,
    planar_code,
    plantri_text,
    retract,
    showg,
    sif,
    tgf,
    workbooks,
    xgmml,
)
from explorer.formats.common.options import shown
from explorer.formats.common.source import Source
from explorer.formats.tables import survey
from explorer.model import style
from explorer.model.columns import Owner
from explorer.model.document import Document
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Progress

Reader = Callable[[Source], Iterator[Document]]
Writer = Callable[[Document, Progress], Iterator[str]]


@dataclass(frozen=True)
class Holds:
    """What a file that we write keeps of a document."""

    names: bool = True
    positions: bool = False
    styles: Collection[style.Style[Any]] = ()
    lacks: tuple[str, ...] = ()  # the shapes and dashes that it has no word for
    attributes: tuple[Owner, ...] = ()
    weights: bool = False  # even if no other attribute
    mixed_types: bool = False  # within one attribute
    annotations: bool = False


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    extensions: tuple[str, ...]  # with their dots, the usual one first
    reader: Reader = field(repr=False)
    writer: Writer | None = field(default=None, repr=False)
    start: re.Pattern[str] | None = None  # how its text begins, whatever the extension
    holds: Holds = Holds()
    holds_many: bool = False

    @property
    def writable(self) -> bool:
        return self.writer is not None


def _one_a_line(name: str, extensions: tuple[str, ...], writer: Writer | None) -> Format:
    return Format(name, name, extensions, graph6.read, writer, holds=Holds(names=False), holds_many=True)


def _delimited(name: str, extensions: tuple[str, ...], separator: str) -> Format:
    writer, holds = edge_tables.delimited_writer(separator), Holds(attributes=("edge",))
    return Format(name, f"{name.upper()} table", extensions, survey.read_text, writer, holds=holds)


_LOOKS = (style.COLOUR, style.SHAPE, style.SIZE, style.EDGE_COLOUR, style.DASH, style.WIDTH)
_TYPED = Holds(positions=True, styles=style.STYLES, attributes=("vertex", "edge"))
_MIXED = replace(_TYPED, mixed_types=True)
_RETRACT = replace(_MIXED, annotations=True)
_DOT = replace(_MIXED, styles=_LOOKS)
_GML = replace(_MIXED, styles=(*_LOOKS, style.MARKED))
_GEXF = replace(_TYPED, styles=_LOOKS, lacks=("hexagon", "star"))
_PAJEK = replace(_GEXF, attributes=(), weights=True, lacks=(*_GEXF.lacks, "dashed"))
_ALL = (
    Format("retract", "Retract Explorer", (".retract",), retract.read, retract.write, holds=_RETRACT),
    _one_a_line("graph6", (".g6", ".graph6"), graph6.write_graph6),
    _one_a_line("sparse6", (".s6", ".sparse6"), graph6.write_sparse6),
    _one_a_line("digraph6", (".d6", ".digraph6"), None),
    Format("planar_code", "plantri's planar code", (".pc", ".plc", ".planar_code"), planar_code.read),
    Format("multi_code", "Multicode", (".mc", ".multicode", ".mcode"), planar_code.read_multicode),
    Format("plantri_text", "plantri's text", (), plantri_text.read),
    Format("showg", "The output of showg", (), showg.read),
    Format("hog", "House of Graphs", (), house_of_graphs.read, start=house_of_graphs.START),
    Format("konect", "KONECT's bipartite network", (), konect.read, start=konect.START),
    Format("sif", "Cytoscape SIF", (".sif",), sif.read),
    Format(
        "edgelist",
        "Edge list",
        (".edgelist", ".edges", ".txt", ".el", ".ncol"),
        survey.read_text,
        edge_tables.write,
    ),
    Format("adjlist", "Adjacency list", (".adjlist", ".adj", ".lst"), survey.read_text),
    Format("matrix", "Adjacency matrix", (".mat", ".matrix"), survey.read_text),
    Format("edge_index", "Edge index", (), edge_index.read),
    _delimited("csv", (".csv",), ","),
    _delimited("tsv", (".tsv", ".tab"), "\t"),
    Format("xlsx", "Workbook", (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"), workbooks.read),
    Format("numpy", "numpy array", (".npy", ".npz"), arrays.read_numpy),
    Format("matlab", "MATLAB", (".mat",), arrays.read_matlab),
    Format("xgmml", "Cytoscape XGMML", (".xgmml",), xgmml.read),
    Format("graphml", "GraphML", (".graphml", ".graphmlz"), graphml.read, graphml.write, holds=_TYPED),
    Format("mtx", "Matrix Market", (".mtx", ".mm"), matrix_market.read, start=matrix_market.START),
    Format("dimacs", "DIMACS", (".dimacs", ".col", ".clq"), dimacs.read, dimacs.write, dimacs.START),
    Format("pace", "PACE", (".gr",), dimacs.read, dimacs.write_pace),
    Format("dot", "Graphviz DOT", (".dot", ".gv"), dot.read, dot.write, dot.START, _DOT, holds_many=True),
    Format("gml", "GML", (".gml",), gml.read, gml.write, gml.START, _GML),
    Format("gexf", "GEXF", (".gexf",), gexf.read, gexf.write, holds=_GEXF),
    Format(
        "json",
        "Node-link JSON",
        (".json", ".jsonl", ".cyjs"),
        node_link.read,
        node_link_writer.write,
        node_link.START,
        _MIXED,
    ),
    Format("pajek", "Pajek", (".net", ".paj", ".pajek"), pajek.read, pajek.write, pajek.START, _PAJEK),
    Format("metis", "METIS", (".graph", ".metis"), metis.read),
    Format("tgf", "Trivial Graph Format", (".tgf",), tgf.read),
    Format("python", "List of pairs", (".py",), literal.read),
)
FORMATS = {format.name: format for format in _ALL}
BY_EXTENSION = {extension: format for format in reversed(_ALL) for extension in format.extensions}
# By default networkx and igraph refuse a third column in any other edge list.
BY_EXTENSION[".ncol"] = replace(
    FORMATS["edgelist"], writer=partial(edge_tables.write, weighted=True), holds=Holds(weights=True)
)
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

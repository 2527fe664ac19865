"""Which format a file is in. A signature in the content counts first, the extension second."""

import re

from explorer.formats import (
    arrays,
    graph6,
    literal,
    metis,
    planar_code,
    plantri_text,
    sets,
    showg,
    sif,
    tgf,
    workbooks,
)
from explorer.formats.common.archives import ZIP
from explorer.formats.common.source import PIECE, Source
from explorer.formats.files.catalogue import BY_EXTENSION, FORMATS, Format
from explorer.formats.tables import survey

_OTHER_FILES = {
    b"MATLAB 7.3": "a MAT-file of version 7.3; in MATLAB save it with '-v7'",
    b"\x89HDF": "an HDF5 file; export GraphML or an edge list instead",
    "⛾ gt".encode(): "in graph-tool's binary format; save it as GraphML",
    **{
        bytes([0x80, version]): "a Python pickle, which can run code; save GraphML instead"
        for version in (2, 3, 4, 5)
    },
    b"%PDF-": "a PDF document, not a graph",
    b"\x89PNG": "a picture, not a graph",
    b"\xff\xd8\xff": "a picture, not a graph",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard; unpack it first",
    b"7z\xbc\xaf": "a 7-Zip archive; unpack it first",
    b"{\\rtf": "rich text; save it as plain text",
    b"version https://git-lfs": "a Git LFS pointer, not the file itself",
    b">>edge_code": "in plantri's edge code; ask plantri for planar_code or graph6",
}
_XML_ROOT = re.compile(r"<(?![?!])(?:[\w.-]+:)?([\w.-]+)")
_OTHER_TEXTS = {
    r"dl[\s,]+n\s*=": "the format of UCINET",
    "nodedef>": "the format of GUESS",
    r"\(tlp ": "the format of TULIP",
    r"LEDA\.GRAPH": "the format of LEDA",
    r"Graph \d++ has \d++ vertices and \d++ edges?\.\s*+(?:Graph|\Z)": "a summary that listg prints",
    r"[^\n]{0,200}graph on \d++ vertices\s*+\Z": "a summary that Sage prints",
    r"Graph \d++:\s++(?:[\d: ]++\n)++Taillenweite": "the format of GENREG",
    r"\w+Graph\[[\d\s,]*+(?:\{[\d\s,]*+\})?\]": "a command that makes a graph",
    r"(?:\w++ ?:= ?)?Graph\(\d++, ?\{": "a Maple graph",
    r"\[,1\] ++\[,2\]": "a matrix as R prints it",
    r"<[\w ]*sparse (?:array|matrix) of ": "a sparse matrix as scipy prints it",
    "IGRAPH .*--": "a summary that igraph prints",
    r"\*(?:node data|node properties|tie data)": "NetDraw's VNA",
    r"(?:\w++ ?:.*\n){0,9}?TYPE ?: *(?:HCP|A?TSP)\b": "the format of TSPLIB",
    r"\w++ := (?:Graph<|\[?\s*+rec\()": "the format of Magma or GAP",
    r"f\d+ := Matrix\(": "a Maple matrix",
    r"(?:%.*\n\s*+)*+\\(?:begin|documentclass|draw|node|path|tikz|usetikzlibrary)\b": "LaTeX or TikZ",
    r"(?:graph|flowchart) +(?:TD|TB|BT|LR|RL)\s*+(?!\{)": "a Mermaid diagram",
}
_NAME = r'(?:\w[\w.-]*+|"[^"\n]*+")'
_TABLE_ROW = re.compile(rf"\s*+{_NAME}(?:[ \t,;:]++{_NAME})++[\s,;]*+")
# What is left of a format in a file whose signature is damaged, so that it passes for no table.
_TRACES = dict.fromkeys(("dimacs", "pace"), r"(?:.*\n)*?\s*(?:[ea]\s+\d+\s+\d|p\s)")
_TRACES |= dict.fromkeys(("gml", "dot"), r"\s*(?:creator|version|strict|(?:di)?graph)\s")
_TRACES |= {"mtx": r"\s*(\d+)\s+\1\s+\d+\s*(?:\n|$)"}
# Lists under "# name", where a later name was a neighbour before.
_LGL = re.compile(r"# \S++\n(\S++)(?: [\d.]++)?\n(?:\S++(?: [\d.]++)?\n)*+# \1\n")
_QUICK_LOOK = 512
_KINDS_OF_TABLE = ("edgelist", "adjlist", "matrix", "edge_index", "csv", "tsv")


def detect(source: Source) -> Format:
    chosen = FORMATS.get(source.options.format or "")
    expected = BY_EXTENSION.get(source.extension)
    if source.is_empty:
        return chosen or expected or FORMATS["graph6" if source.is_pipe else "edgelist"]
    start = source.peek(24)
    if (container := _container(source, start)) and (chosen is None or chosen.name in _KINDS_OF_TABLE):
        return FORMATS[container]
    if chosen is not None:
        return chosen
    if planar_code.HEADER.match(start):
        return FORMATS[start[2:].partition(b"_")[0].decode() + "_code"]
    if expected and expected.name.endswith("_code") and b"\0" in source.peek(PIECE):
        return expected
    for signature, kind in _OTHER_FILES.items():
        if start.startswith(signature):
            raise source.error(None, f"this is {kind}")
    # A pipe from a slow generator is not kept waiting for a long look.
    if source.is_pipe and graph6.looks_like(*source.head(_QUICK_LOOK)):
        return FORMATS["graph6"]
    head, complete = source.head()
    return _by_content(source, head, complete, expected) or _by_extension(source, head, complete, expected)


def _container(source: Source, start: bytes) -> str | None:
    """The binary formats that hold a table."""
    if source.is_numpy or start.startswith(arrays.NPY):
        return "numpy"
    if start.startswith((ZIP, workbooks.OLD_OFFICE)):
        return "xlsx"
    is_version_4 = source.extension == ".mat" and start[2:4] == b"\0\0" and start[16:20].count(0) == 3
    return "matlab" if start.startswith(arrays.MAT) or (is_version_4 and start[0] != 0xFF) else None


def _by_content(source: Source, head: str, complete: bool, expected: Format | None) -> Format | None:
    if re.match(r"\s*<(?:[?!]|(?:\w+:)?(?:graphml|gexf|html|svg|graph\s[^>]*XGMML)\b)", head, re.IGNORECASE):
        return _by_xml_root(source, head, expected)
    if (source.is_ours and head.lstrip().startswith("#")) or re.match("source[,\t]target\n", head):
        return FORMATS["edgelist"]
    if expected is FORMATS["retract"] and '"vertices"' in head:
        return expected
    for format in FORMATS.values():
        if format.start and format.start.match(head):
            return format
    others = [kind for start, kind in _OTHER_TEXTS.items() if re.match(r"\s*+" + start, head, re.IGNORECASE)]
    if _LGL.match(head) or (source.extension == ".lgl" and head.startswith("# ")):
        others.append("the format of LGL")  # its vertices would pass for comments
    if others:
        raise source.error(1, f"{others[0]} cannot be read; export GraphML, GML or an edge list instead")
    if expected is FORMATS["sif"] and not _has_table_options(source) and sif.fits(head):
        return expected
    if showg.looks_like(head):
        return FORMATS["showg"]
    if plantri_text.looks_like(head):
        return FORMATS["plantri_text"]
    if graph6.looks_like(head, complete):
        return FORMATS["graph6"]
    if sets.looks_like(head):
        return FORMATS["edgelist"]
    if literal.looks_like(head) and expected is not FORMATS["retract"]:
        if survey.NETWORKX_LISTS.search(head):
            return FORMATS["adjlist"]
        if not literal.has_tuple_names(head):
            return FORMATS["python"]
        if "{" not in head:
            raise source.ambiguous(
                1,
                "each line may be two edges, or one edge between two vertices whose names are tuples",
                ("format", "python", "each pair in brackets is an edge"),
                ("format", "edgelist", "each pair in brackets is a vertex"),
            )
        return FORMATS["edgelist"]
    if _has_table_options(source):
        return None
    if tgf.looks_like(source, expected is FORMATS["tgf"]):
        return FORMATS["tgf"]
    if metis.looks_like(head, complete, expected is FORMATS["metis"]):
        return FORMATS["metis"]
    return None


def _has_table_options(source: Source) -> bool:
    options = source.options
    return any((options.separator, options.header, options.columns, options.skip))


def _by_xml_root(source: Source, head: str, expected: Format | None) -> Format:
    root = _XML_ROOT.search(re.sub(r"(?s)<!--.*?-->", "", head[:8192]))
    name = root[1].lower() if root else ""
    if name in ("html", "svg"):
        raise source.error(1, f"this is {'a web page' if name == 'html' else 'a picture'}, not a graph")
    if name == "graph" and ("XGMML" in head[:8192] or expected is FORMATS["xgmml"]):
        return FORMATS["xgmml"]
    return FORMATS[
        "gexf" if name == "gexf" or (name != "graphml" and expected is FORMATS["gexf"]) else "graphml"
    ]


def _by_extension(source: Source, head: str, complete: bool, expected: Format | None) -> Format:
    """Without its signature, a file goes to its extension's reader for the error, unless it is a table."""
    if expected is None or expected.reader is survey.read_text:
        return expected or FORMATS["edgelist"]
    if expected is FORMATS["sif"]:
        return FORMATS["edgelist"]
    lines = head.split("\n")[: None if complete else -1]
    rows = [line for line in lines if line.strip() and line.lstrip()[0] not in "#%"][:200]
    trace = _TRACES.get(expected.name)
    if (
        len(rows) < 2
        or (trace and re.match(trace, "\n".join(rows), re.IGNORECASE))
        or not _is_clean_table(rows)
    ):
        return expected
    source.notes.append(f"Read as a table, since the content is not {expected.title}.")
    return FORMATS["edgelist"]


def _is_clean_table(rows: list[str]) -> bool:
    if any(re.search(r'[\[\]{}<>*]|--|":', row) for row in rows):
        return False
    counts = ({row.count(mark) for row in rows} for mark in ",;\t")
    return any(len(count) == 1 and count != {0} for count in counts) or all(map(_TABLE_ROW.fullmatch, rows))

"""Downloads from the House of Graphs in which each graph is followed by lines such as "Girth: 3"."""

import re
from collections.abc import Iterator

from explorer.formats import graph6
from explorer.formats.common.source import Source
from explorer.formats.tables import survey
from explorer.model.document import Document

_INVARIANT = r"[ \t]*+[A-Za-z][\w ()'/-]*+: [^\n]*+"
START = re.compile(
    rf"\s*+(?:[\d: \t]++\n|[?-~]++\n)++(?:\s*+{_INVARIANT}\n){{0,60}}?"
    r"\s*+(?:Acyclic|Bipartite|Circumference|Claw-Free|Connected|Density|Diameter|Eulerian|Genus|Girth|"
    r"Hamiltonian|Index|Planar|Radius|Regular|Treewidth|Group Size|(?:Number of|Longest) [A-Za-z ]++|"
    r"[A-Z][A-Za-z ]* (?:Number|Index|Degree|Connectivity|Eigenvalue)): "
)


def read(source: Source) -> Iterator[Document]:
    blocks = [re.sub(f"(?m)^{_INVARIANT}", "", block) for _, block in source.blocks()]
    for block in reversed(blocks):
        source.put_back(block)
    source.notes.append("Left out the invariants that the file lists.")
    return graph6.read(source) if graph6.looks_like(*source.head()) else survey.read_text(source)

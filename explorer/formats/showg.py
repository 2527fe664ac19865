"""What nauty's `showg -e` prints: for each graph its two counts, then several edges to a line."""

import itertools
import re
from collections.abc import Iterator

from explorer.formats.common.builder import Edges
from explorer.formats.common.numbered import names_from_one, natural
from explorer.formats.common.source import Source
from explorer.model.document import Document
from explorer.runtime.words import counted

_TITLE = r"Graph \d++, order \d++\."
START = re.compile(rf"\s*+(?:{_TITLE}\n[1-9]\d*+ \d++\n(?! )|\d++ \d++\n\d++ \d++(?:  \d++ \d++)++\n)")


def read(source: Source) -> Iterator[Document]:
    numbers = (
        (line, natural(source, line, word, "a count or a vertex"))
        for line, text in source.lines()
        for word in re.sub(_TITLE, "", text).split()
    )
    for line, n in numbers:
        m = next(numbers, (line, 0))[1]
        source.check_size(line, n, m)
        edges = Edges(source)
        for place, vertex in itertools.islice(numbers, 2 * m):
            if vertex > n:
                raise source.error(place, f"vertex {vertex} is past the {n:,} that line {line} gives")
            edges.ends.append(vertex)
        if len(edges) < m:
            raise source.error(line, f"the file ends before the {counted(m, 'edge')} that this line promises")
        from_one = int(edges.pairs.max(initial=-1) == n)
        if edges.pairs.min(initial=1) < from_one:
            raise source.error(line, f"this graph of {n:,} vertices names both 0 and {n}")
        edges.pairs[:] -= from_one
        yield edges.document(n, names_from_one(source, n) if from_one else None)

"""Reading and filtering: speed beside peers, growth with the input, and stalls of another thread."""

import gc
import multiprocessing
import resource
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.harness import best_time, duration, print_table
from explorer.formats import (
    FORMATS,
    graph6_line,
    open_collection,
    read_document,
    read_documents,
    write_document,
)
from explorer.model.columns import attribute
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress

LARGE = 100_000
# These hold n² cells, so they are compared at ten times the bytes, and workbooks are slow to write.
LARGEST = {"graph6": 10_000, "matrix": 3_000}


def sample(n: int) -> Document:
    """A cycle with a chord from each vertex, so about 2n edges."""
    rng = np.random.default_rng(n)
    vertices = np.arange(n)
    pairs = np.column_stack(
        (np.tile(vertices, 2), np.concatenate(((vertices + 1) % n, rng.integers(n, size=n))))
    )
    return Document.of(Graph.from_pairs(n, pairs, [f"v{vertex}" for vertex in range(n)]), rng.random((n, 2)))


def edge_text(graph: Graph, template: str) -> str:
    return "".join(template.format(tail, head) for tail, head in (graph.edges + 1).tolist())


def vertex_text(graph: Graph, template: str) -> str:
    return "".join(
        template.format(vertex + 1, " ".join(map(str, (graph.neighbours(vertex) + 1).tolist())))
        for vertex in range(graph.n)
    )


def matrix(graph: Graph) -> str:
    rows = (graph.mask(graph.neighbours(vertex)).astype(int).tolist() for vertex in range(graph.n))
    return "\n".join(" ".join(map(str, row)) for row in rows)


def planar_code(graph: Graph) -> bytes:
    entries = np.insert(graph.indices + 1, graph.indptr[1:], 0)
    return b">>planar_code le<<\0\0\0" + np.concatenate(([graph.n], entries)).astype("<u4").tobytes()


CONTENTS: dict[str, Callable[[Graph], str | bytes]] = {
    "planar_code": planar_code,
    "adjlist": lambda graph: vertex_text(graph, "{} {}\n"),
    "matrix": matrix,
    "sif": lambda graph: edge_text(graph, "v{} pp v{}\n"),
    "metis": lambda graph: f"{graph.n} {graph.m}\n" + vertex_text(graph, "{1}\n"),
    "mtx": lambda graph: (
        f"%%MatrixMarket matrix coordinate pattern symmetric\n{graph.n} {graph.n} {graph.m}\n"
        + edge_text(graph, "{1} {0}\n")
    ),
    "tgf": lambda graph: vertex_text(graph, "{0} v{0}\n") + "#\n" + edge_text(graph, "{} {}\n"),
    "python": lambda graph: "[" + edge_text(graph, "({}, {}), ") + "]",
}


def write_sample(name: str, document: Document, path: Path) -> None:
    if name == "xlsx":
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for tail, head in document.graph.edges.tolist():
            sheet.append([f"v{tail}", f"v{head}"])
        book.save(path)
    elif name == "numpy":
        np.save(path, document.graph.edges)
    elif name in CONTENTS:
        content = CONTENTS[name](document.graph)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    else:
        write_document(document, path)


def watched(work: Callable[[Progress], object]) -> tuple[float, float, float]:
    """The work's CPU time in a thread; the longest that this thread waited; the longest between checks."""
    checks = [time.perf_counter()]
    seconds = []

    class Timing(Progress):
        longest = 0.0

        def check(self) -> None:
            now = time.perf_counter()
            self.longest, checks[0] = max(self.longest, now - checks[0]), now

    def run() -> None:
        work(progress)
        progress.check()
        seconds.append(time.thread_time())

    progress, stall = Timing(), 0.0
    worker = threading.Thread(target=run)
    worker.start()
    while worker.is_alive():
        before = time.perf_counter()
        time.sleep(0.002)
        stall = max(stall, time.perf_counter() - before)
    return seconds[0], stall, progress.longest


def measure(path: Path, warm_up: Path, edges: int) -> tuple[float, float, float, float]:
    """In a process of its own: as `watched`, and the growth of the peak of memory in MB."""

    def load(progress: Progress) -> None:
        assert read_document(path, progress=progress).graph.m == edges

    read_document(warm_up)
    gc.collect()
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return *watched(load), (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024


def growth_rows(folder: Path) -> Iterator[tuple[str, ...]]:
    context = multiprocessing.get_context("forkserver")
    with ProcessPoolExecutor(1, context, max_tasks_per_child=1) as processes:
        for name, format in FORMATS.items():
            if name in ("tsv", "pace") or not (format.writable or name in (*CONTENTS, "xlsx", "numpy")):
                continue
            n = LARGEST.get(name, LARGE)
            sizes = (20, round(n / 10**0.5) if name in ("graph6", "matrix") else n // 10, n)
            paths = [folder / f"{size}{format.extensions[0]}" for size in sizes]
            documents = [sample(size) for size in sizes]
            for document, path in zip(documents, paths, strict=True):
                write_sample(name, document, path)
            small, large = (
                processes.submit(measure, paths[k], paths[0], documents[k].graph.m).result() for k in (1, 2)
            )
            memory = f"{large[3] / small[3]:.1f}" if small[3] >= 1 else "-"
            times = duration(large[0]), f"{large[0] / small[0]:.1f}"
            yield name, f"{n:,}", *times, f"{large[3]:.0f} MB", memory, duration(large[1]), duration(large[2])


def growth(folder: Path) -> None:
    rows = growth_rows(folder)
    print("Each reader, and its ratio to a tenth of the input:\n")
    print_table(
        (
            "Format",
            "Vertices",
            "CPU time",
            "Ratio",
            "Memory",
            "Ratio",
            "Longest stall",
            "Longest without Cancel",
        ),
        rows,
    )


def edge_lists(folder: Path) -> None:
    import igraph
    import networkx as nx

    graph = sample(500_003).graph
    rows = []
    for title, template, delimiter in (
        ("numbers", "{} {}\n", None),
        ("names", "v{} v{}\n", None),
        ("CSV with weights", "v{},v{},0.5\n", ","),
    ):
        path = folder / "edges.txt"
        path.write_text(edge_text(graph, template))
        ours, document = best_time(lambda path=path: read_document(path))
        theirs, size = best_time(
            lambda path=path, delimiter=delimiter: nx.read_edgelist(
                path, delimiter=delimiter, data=False
            ).number_of_edges(),
            1,
        )
        assert document.graph.m == size == graph.m
        compiled = "-"
        if delimiter is None:
            seconds, other = best_time(lambda path=path: igraph.Graph.Read_Ncol(str(path), directed=False), 1)
            assert other.ecount() == graph.m
            compiled = f"{duration(seconds)} ({seconds / ours:.1f}×)"
        rows.append((title, duration(ours), f"{duration(theirs)} ({theirs / ours:.1f}×)", compiled))
    print(f"An edge list of {graph.m:,} edges on {graph.n:,} vertices:\n")
    print_table(("Vertices as", "Ours", "networkx", "igraph"), rows)


def saving(folder: Path) -> None:
    document = sample(LARGE)
    seconds, stall, _ = watched(
        lambda progress: write_document(document, folder / "work.retract", progress=progress)
    )
    assert read_document(folder / "work.retract") == document
    print(f"Saving {LARGE:,} vertices takes {duration(seconds)}; the longest stall is {duration(stall)}.\n")


def attributes(folder: Path) -> None:
    document, rng = sample(LARGE), np.random.default_rng(0)
    for place in range(10):
        values = rng.integers(1000, size=LARGE)
        cells = (values, values / 8, np.char.add("text ", values.astype(str)))[place % 3]
        document = document.having({attribute("vertex", f"a{place}"): cells.astype(object)})
    rows = []
    for extension in ("retract", "graphml", "gexf", "gml", "dot", "json"):
        path = folder / f"attributes.{extension}"
        writing = watched(lambda progress, path=path: write_document(document, path, progress=progress))
        reading = watched(lambda progress, path=path: read_document(path, progress=progress))
        rows.append((extension, *map(duration, (*writing[:2], *reading[:2]))))
    print(f"Ten attributes on {LARGE:,} vertices:\n")
    print_table(("Format", "Writing", "Longest stall", "Reading", "Longest stall"), rows)


def filtering(folder: Path) -> None:
    import networkx as nx

    from explorer.properties import rows_of
    from explorer.query import parse

    rng = np.random.default_rng(0)
    pairs = np.column_stack(np.triu_indices(9, 1))
    lines = [
        graph6_line(Graph.from_pairs(9, pairs[rng.random(36) < rng.uniform(0.25, 0.75)])) for _ in range(5000)
    ]
    path = folder / "nine.g6"
    path.write_text("\n".join(lines) + "\n")
    peers = {
        "tree": nx.is_tree,
        "bipartite": nx.is_bipartite,
        "chordal": nx.is_chordal,
        "planar": nx.is_planar,
    }
    rows = []
    for expression in (*(row.name for row in rows_of("classes")), "diameter >= 3", "chromatic_number == 4"):
        query = parse(expression)
        ours, count = best_time(
            lambda query=query: sum(query.matches(each.graph) for each in read_documents(path)), 2, 10.0
        )
        beside = "-"
        if peer := peers.get(expression):
            theirs, expected = best_time(lambda peer=peer: sum(map(peer, nx.read_graph6(path))), 1)
            assert count == expected
            beside = f"{len(lines) / theirs:,.0f} ({theirs / ours:.1f}×)"
        rows.append((f"`{expression}`", f"{count:,}", f"{len(lines) / ours:,.0f}", beside))
    print(f"Filtering {len(lines):,} random graphs of 9 vertices, reading included:\n")
    print_table(("Filter", "Matches", "Graphs a second", "networkx"), rows)
    path.write_text(("\n".join(lines) + "\n") * 400)
    seconds, collection = best_time(lambda: open_collection(path))
    print(f"A collection of {len(collection):,} graphs opens in {duration(seconds)}.\n")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for part in (growth, saving, attributes, edge_lists, filtering):
            part(Path(folder))


if __name__ == "__main__":
    main()

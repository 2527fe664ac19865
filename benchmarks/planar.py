"""Planarity, planar absolute retracts and their drawings: `python -m benchmarks.planar`."""

import threading
import time
from collections.abc import Callable, Iterator
from functools import partial

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay, KDTree

from benchmarks.harness import best_time, duration, print_table
from explorer.algorithms.layout.plane import plane_layout
from explorer.algorithms.planar import estimate_size, planar_retract
from explorer.algorithms.planar.crossings import plane_drawing
from explorer.algorithms.planar.planarity import embed, kuratowski
from explorer.algorithms.planar.surface import sides_of
from explorer.explain.planar import retract_document
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import UNWATCHED, Cancelled, Progress

Row = tuple[object, ...]


def delaunay(n: int, kept: float = 1.0) -> Graph:
    rng = np.random.default_rng(0)
    edges = Graph.from_pairs(n, sides_of(Delaunay(rng.random((n, 2))).simplices)).edges
    return Graph.from_pairs(n, edges[rng.permutation(len(edges))[: round(kept * len(edges))]])


def of(graph: nx.Graph) -> Graph:
    return Graph.from_networkx(nx.convert_node_labels_to_integers(graph))


def afresh(graph: Graph) -> Graph:
    """The same graph, with nothing remembered."""
    return Graph(graph.indptr, graph.indices)


def planarity_cases(n: int) -> Iterator[tuple[str, Graph]]:
    mesh, side = delaunay(n), round(n**0.5)
    yield "Delaunay", mesh
    yield "Delaunay with one bad edge", Graph.from_pairs(n, np.vstack((mesh.edges, [0, 1])))
    yield "Torus", of(nx.grid_2d_graph(side, side, periodic=True))
    yield "Möbius ladder", of(nx.circulant_graph(n, [1, n // 2]))
    ends = of(nx.complete_graph(5)).edges
    paths = np.column_stack((ends[:, 0], 5 + np.arange(n).reshape(10, -1), ends[:, 1]))
    yield "Subdivided K5", Graph.from_pairs(n + 5, np.dstack((paths[:, :-1], paths[:, 1:])))


def planar_with_proof(graph: Graph) -> bool:
    graph = afresh(graph)
    if embed(graph) is not None:
        return True
    kuratowski(graph)
    return False


def planarity_rows() -> Iterator[Row]:
    for n in (10_000, 100_000):
        for name, ordered in planarity_cases(n):
            graph = Graph.from_pairs(
                ordered.n, np.random.default_rng(0).permutation(ordered.n)[ordered.edges]
            )
            ours, planar = best_time(partial(planar_with_proof, graph))
            peer = nx.Graph(graph.edges.tolist())
            theirs, answer = best_time(partial(nx.is_planar, peer), repeats=1)
            assert answer == planar
            yield name, f"{graph.n:,}", duration(ours), duration(theirs), f"{theirs / ours:.0f}×"


def construction_rows() -> Iterator[Row]:
    cases = [
        ("Delaunay, 10,000 vertices, a tenth of the edges removed", delaunay(10_000, 0.9)),
        ("Delaunay, 100,000 vertices, a tenth of the edges removed", delaunay(100_000, 0.9)),
        ("10×10 grid", of(nx.grid_2d_graph(10, 10))),
        ("100×100 grid", of(nx.grid_2d_graph(100, 100))),
        ("Cycle, 200 vertices", of(nx.cycle_graph(200))),
        ("Path, 100 vertices", of(nx.path_graph(100))),
        ("Random tree, 30,000 vertices", of(nx.random_labeled_tree(30_000, seed=0))),
    ]
    for name, graph in cases:
        estimating, estimate = best_time(lambda graph=graph: estimate_size(afresh(graph)))
        building, retract = best_time(lambda graph=graph: planar_retract(afresh(graph)))
        drawing, document = best_time(partial(retract_document, retract, "relaxed"), repeats=2)
        assert plane_drawing(document.graph, document.points)
        paper = estimate_size(graph, "paper").vertices
        sizes = f"{retract.graph.n:,}", f"{paper / retract.graph.n:,.1f}×", f"{estimate.vertices:,}"
        yield name, *sizes, duration(estimating), duration(building), duration(drawing)


def gap(positions: Floats) -> float:
    return float(KDTree(positions).query(positions, 2)[0][:, 1].min() / np.ptp(positions[:, 0]))


def legibility_rows() -> Iterator[Row]:
    cases = {
        "C12": nx.cycle_graph(12),
        "P10": nx.path_graph(10),
        "5×5 grid": nx.grid_2d_graph(5, 5),
        "Dodecahedron": nx.dodecahedral_graph(),
        "Random tree, 30 vertices": nx.random_labeled_tree(30, seed=0),
    }
    for name, graph in cases.items():
        document = retract_document(planar_retract(of(graph)), "relaxed")
        theirs = np.array(list(nx.planar_layout(document.graph.to_networkx()).values()))
        ours = gap(document.points)
        yield name, document.graph.n, f"{ours:.2%}", f"{gap(theirs):.2%}", f"{ours / gap(theirs):.1f}×"


def layout_rows() -> Iterator[Row]:
    for n in (1_000, 10_000):
        graph = delaunay(n, 0.9)
        ours, positions = best_time(lambda graph=graph: plane_layout(afresh(graph)))
        theirs, peer = best_time(partial(nx.planar_layout, graph.to_networkx()), repeats=1)
        assert plane_drawing(graph, positions)
        room = gap(positions) / gap(np.array(list(peer.values())))
        yield f"{n:,}", duration(ours), duration(theirs), f"{theirs / ours:.1f}×", f"{room:.0f}×"


def build_and_draw(graph: Graph, progress: Progress = UNWATCHED) -> None:
    retract_document(planar_retract(afresh(graph), progress=progress), progress=progress)


def slowest_stop(work: Callable[[Progress], None], trials: int = 8) -> float:
    """The longest wait after Cancel, over moments spread through the work."""
    whole = best_time(partial(work, UNWATCHED), repeats=1)[0]
    waits = []
    for trial in range(trials):
        progress, delay = Progress(), whole * (trial + 0.5) / (trials + 2)
        timer = threading.Timer(delay, progress.cancel)
        started = time.perf_counter()
        timer.start()
        try:
            work(progress)
        except Cancelled:
            waits.append(time.perf_counter() - started - delay)
        timer.cancel()
    return max(waits)


def refuse(graph: Graph) -> None:
    try:
        planar_retract(afresh(graph))
    except LimitError:
        return
    raise AssertionError("the graph was not refused")


def stopping_rows() -> Iterator[Row]:
    cases = {
        "the 10×10 grid": of(nx.grid_2d_graph(10, 10)),
        "a Delaunay graph of 10,000 vertices": delaunay(10_000, 0.9),
        "a Delaunay graph of 100,000 vertices": delaunay(100_000, 0.9),
    }
    for name, graph in cases.items():
        yield (
            f"Cancel while building and drawing {name}",
            duration(slowest_stop(partial(build_and_draw, graph))),
        )
    yield (
        "Refuse a cycle of 100,000 vertices",
        duration(best_time(partial(refuse, of(nx.cycle_graph(100_000))))[0]),
    )


def main() -> None:
    build_and_draw(delaunay(3_000, 0.6))  # compile first
    planar_with_proof(of(nx.grid_2d_graph(60, 60, periodic=True)))
    plane_layout(delaunay(3_000))
    print("Planarity. Ours includes the embedding or the Kuratowski subdivision; networkx only answers.\n")
    print_table(("Graph", "Vertices", "Ours", "networkx", "Ratio"), planarity_rows())
    print("The compact construction.\n")
    header = (
        "Input",
        "Vertices",
        "The paper's",
        "Estimate",
        "Estimating",
        "Building and verifying",
        "Drawing",
    )
    print_table(header, construction_rows())
    print("The least distance between two vertices of the result, as a share of the drawing's width.\n")
    print_table(("Input", "Vertices", "Ours", "networkx planar_layout", "Ratio"), legibility_rows())
    print("The planar layout of Delaunay graphs with a tenth of the edges removed.\n")
    print_table(("Vertices", "Ours", "networkx", "Speed", "Least distance"), layout_rows())
    print_table(("Stopping", "Longest wait"), stopping_rows())


if __name__ == "__main__":
    main()

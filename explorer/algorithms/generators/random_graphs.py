"""The usual random models."""

from concurrent.futures import Future, wait
from threading import Thread

import numpy as np

from explorer.algorithms.basic.traversal import chain_ends
from explorer.algorithms.generators import parts
from explorer.algorithms.generators.family import Family, Parameter, Run, Sketch, vertices, window
from explorer.algorithms.generators.parts import pairs_of
from explorer.runtime.arrays import Floats, Ints, Longs
from explorer.runtime.errors import MAX_EDGES, ExplorerError

SECTION = "Random graphs"


def _uniform(run: Run, n: int, m: int) -> Sketch:
    """The model G(n, m) of Erdős and Rényi (1959)."""
    possible = n * (n - 1) // 2
    if m > possible:
        raise ExplorerError(f"a graph with {n:,} vertices has at most {possible:,} edges, not {m:,}")
    if 2 * m > possible:
        chosen = np.delete(np.arange(possible), _distinct(run, possible - m, possible))
    else:
        chosen = _distinct(run, m, possible)
    pairs_before = np.arange(n) * (np.arange(n) - 1) // 2
    larger = np.searchsorted(pairs_before, chosen, side="right") - 1
    return Sketch(n, pairs_of(larger, chosen - pairs_before[larger]))


def _distinct(run: Run, count: int, possible: int) -> Longs:
    """Unlike numpy's `choice`, this never takes memory for all that is possible."""
    chosen = np.empty(0, dtype=np.int64)
    while len(chosen) < count:
        run.progress.check()
        chosen = np.sort(np.append(chosen, run.random.integers(possible, size=count - len(chosen))))
        chosen = chosen[np.diff(chosen, prepend=-1) > 0]
    return chosen


def _cubic(run: Run, n: int) -> Sketch:
    if n % 2:
        raise ExplorerError(f"a cubic graph has an even number of vertices, not {n:,}")
    while True:
        run.progress.check()
        matching = run.random.permutation(n).reshape(-1, 2)
        if not np.isin(abs(matching[:, 0] - matching[:, 1]), (1, n - 1)).any():
            return Sketch(n, np.vstack((parts.ring(n), matching)))


def _barabasi_albert(run: Run, n: int, links: int) -> Sketch:
    """Barabási and Albert (1999). An end of a random earlier edge is a vertex chosen by its degree."""
    newcomer = np.repeat(np.arange(1, n), links)
    edge = np.arange(len(newcomer))
    earlier, end = np.divmod(run.random.integers(np.maximum(2 * links * (newcomer - 1), 1)), 2)
    known = (end == 1) | (newcomer == 1)
    target = np.where(newcomer == 1, 0, newcomer[earlier])
    return Sketch(n, pairs_of(newcomer, target[chain_ends(np.where(known, edge, earlier))]))


def _delaunay(run: Run, n: int) -> Sketch:
    points = run.random.random((n, 2)) * 1.2 * n**0.5
    triangles = _triangulate(run, points)
    return Sketch(n, pairs_of(triangles, np.roll(triangles, 1, axis=1)), points)


def _triangulate(run: Run, points: Floats) -> Ints:
    """Qhull cannot be interrupted, so it runs in a thread that can be left behind."""
    from scipy.spatial import Delaunay

    triangles: Future[Ints] = Future()

    def work() -> None:
        try:
            triangles.set_result(Delaunay(points).simplices)
        except Exception as error:
            triangles.set_exception(error)

    Thread(target=work, daemon=True).start()
    while wait([triangles], timeout=0.05).not_done:
        run.progress.check()
    return triangles.result()


FAMILIES = (
    Family(
        "tree",
        "Random tree",
        "Each node hangs on one of the nodes shortly before it.",
        (vertices(30), window(8)),
        parts.random_tree,
        lambda n, window: (n, n),
        SECTION,
        ("tree",),
        seeded=True,
    ),
    Family(
        "random",
        "Random graph",
        "Every graph with these numbers of vertices and edges is equally likely.",
        (vertices(25), Parameter("edges", "The number of edges", 45, 0, MAX_EDGES)),
        _uniform,
        lambda n, m: (n, m),
        SECTION,
        seeded=True,
    ),
    Family(
        "cubic",
        "Random cubic graph",
        "A cycle and a random perfect matching, so that every vertex has three neighbours.",
        (Parameter("vertices", "The number of vertices, which must be even", 24, 4),),
        _cubic,
        lambda n: (n, 3 * n // 2),
        SECTION,
        seeded=True,
    ),
    Family(
        "barabasi_albert",
        "Barabási–Albert network",
        "Each new vertex links to earlier ones, chosen in proportion to their degrees.",
        (vertices(40), Parameter("links", "The most edges that a new vertex brings", 2, 1, 1000)),
        _barabasi_albert,
        lambda n, links: (n, (n - 1) * links),
        SECTION,
        seeded=True,
    ),
    Family(
        "delaunay",
        "Delaunay triangulation",
        "Random points in a square, triangulated.",
        (vertices(40, 3),),
        _delaunay,
        lambda n: (n, 3 * n),
        SECTION,
        ("planar",),
        seeded=True,
    ),
)

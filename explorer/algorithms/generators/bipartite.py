"""Chordal bipartite graphs and absolute retracts of bipartite graphs."""

import numpy as np

from explorer.algorithms.generators import parts
from explorer.algorithms.generators.family import Family, Parameter, Run, Sketch, vertices, window
from explorer.algorithms.generators.parts import pairs_of, random_parents, random_tree
from explorer.runtime.arrays import Integers

SECTION = "Bipartite absolute retracts"
CHORDAL = ("chordal_bipartite", "bipartite_retract")
CROWN_DEPTH = 3


def _tree_paths(run: Run, n: int, window: int, length: int) -> Sketch:
    nodes = (n + 1) // 2
    parents = random_parents(run, nodes, window)
    paths = np.arange(nodes, n)
    # A path starts at every node but the root, which keeps the graph connected.
    top: Integers = nodes - 1 - np.arange(len(paths))
    lengths = run.random.integers(2, length, size=len(paths), endpoint=True)
    pairs = []
    for step in range(length):
        run.progress.check()
        pairs.append(pairs_of(paths[lengths > step], top[lengths > step]))
        top = parents[top]
    return Sketch(n, np.vstack(pairs))


def _tree_balls(run: Run, nodes: int, window: int) -> Sketch:
    tree = random_tree(run, nodes, window)
    wide = run.random.random(nodes) < 0.3
    within_two = parts.within_distance(tree, 2)
    members = np.vstack((parts.within_distance(tree, 1), within_two[wide[within_two[:, 0]]]))
    return Sketch(2 * nodes, pairs_of(nodes + members[:, 0], members[:, 1]))


def _crown(run: Run, n: int) -> Sketch:
    core = 2 + max(1, n // 10)
    pairs = [pairs_of(np.arange(2)[:, None], np.arange(2, core))]
    spare = n - core * (CROWN_DEPTH + 1)
    # Every tree gets one node on each level; of the spare nodes, half go to the trees on the hubs.
    trees = run.random.integers(np.where(run.random.random(spare) < 0.5, 2, core))
    levels = run.random.choice(CROWN_DEPTH, size=spare, p=(0.15, 0.3, 0.55))
    first_above, count_above, used = np.arange(core), np.ones(core, dtype=np.int64), core
    for level in range(CROWN_DEPTH):
        count = 1 + np.bincount(trees[levels == level], minlength=core)
        tree = np.repeat(np.arange(core), count)
        parents = first_above[tree] + run.random.integers(count_above[tree])
        pairs.append(pairs_of(used + np.arange(len(tree)), parents))
        first_above, count_above, used = used + np.cumsum(count) - count, count, used + len(tree)
    return Sketch(n, np.vstack(pairs))


def _tree_product(run: Run, first: int, second: int, window: int) -> Sketch:
    return parts.cartesian_product(random_tree(run, first, window), random_tree(run, second, window))


def _bipartite_double(run: Run, first: int, second: int, window: int) -> Sketch:
    return parts.coloured(parts.random_helly(run, first, second, window), 2)


def _cone(run: Run, n: int, degree: int) -> Sketch:
    half = n // 2
    left, right = np.arange(half), np.arange(half, n)
    random_edges = pairs_of(left[:, None], run.random.choice(right, size=(half, degree)))
    return Sketch(n, np.vstack((pairs_of(left[0], right), pairs_of(left, right[0]), random_edges)))


TWO_TREES = (
    Parameter("first", "Nodes of the first tree", 6, 1),
    Parameter("second", "Nodes of the second tree", 4, 1),
    window(2),
)

FAMILIES = (
    Family(
        "chordal_bipartite",
        "Chordal bipartite: nodes and paths",
        "The nodes of a random tree, each joined to the upward paths that hold it.",
        (vertices(30), window(3), Parameter("length", "The most nodes on a path", 4, 2, 1000)),
        _tree_paths,
        lambda n, window, length: (n, n // 2 * length),
        SECTION,
        CHORDAL,
        seeded=True,
    ),
    Family(
        "tree_balls",
        "Chordal bipartite: nodes and balls",
        "The nodes of a random tree, each joined to the balls of radius 1 or 2 that hold it.",
        (Parameter("nodes", "Nodes of the tree; there are as many balls", 14, 1), window(3)),
        _tree_balls,
        lambda nodes, window: (2 * nodes, 8 * nodes),
        SECTION,
        CHORDAL,
        seeded=True,
    ),
    Family(
        "crown",
        "Crown",
        "K2,k with a random tree of depth 3 on every vertex. Simple bounding needs many searches here.",
        (vertices(50, 12),),
        _crown,
        lambda n: (n, 2 * n),
        SECTION,
        CHORDAL,
        seeded=True,
    ),
    Family(
        "tree_product",
        "Product of two trees",
        "The Cartesian product of two random trees.",
        TWO_TREES,
        _tree_product,
        lambda first, second, window: (first * second, 2 * first * second),
        SECTION,
        ("bipartite_retract", "median"),
        seeded=True,
    ),
    Family(
        "bipartite_double",
        "Bipartite double of a Helly graph",
        "Two copies of the strong product of two random trees, joined where equal or adjacent.",
        TWO_TREES,
        _bipartite_double,
        lambda first, second, window: (2 * first * second, 9 * first * second),
        SECTION,
        ("bipartite_retract", "modular"),
        seeded=True,
    ),
    Family(
        "cone",
        "Cone",
        "A random bipartite graph with a vertex on each side joined to the whole other side. "
        "Nearly every vertex is peripheral.",
        (vertices(20, 2), Parameter("degree", "Random edges at each vertex of one side", 2, 0, 1000)),
        _cone,
        lambda n, degree: (n, n + n // 2 * degree),
        SECTION,
        ("bipartite_retract",),
        seeded=True,
    ),
)

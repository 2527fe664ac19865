"""Numbers from the graph's matrices and its group: spanning trees, spectral radius and automorphisms."""

import math
from collections.abc import Iterator
from decimal import MAX_EMAX, Context, Decimal
from itertools import count

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.blocks import blocks, large_blocks
from explorer.algorithms.basic.sets import adjacency_matrix, laplacian
from explorer.algorithms.basic.symmetry import group_size_and_orbits
from explorer.algorithms.basic.traversal import components, is_connected
from explorer.algorithms.basic.witnesses import EdgeSet, Labelling, Partition, Witness, parts_of
from explorer.algorithms.invariants import elementary
from explorer.algorithms.invariants.elimination import EliminationGame
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Ints, Longs
from explorer.runtime.compiled import kernel
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

MOST_FOR_DETERMINANT = 6_000  # vertices of a block
LEAST_WORTH_ESTIMATING, MOST_FOR_ESTIMATE = 50, 1_500
ESTIMATE_MARGIN = 0.01  # far above the rounding errors of a logarithm at that size
MOST_FOR_DENSE_SOLVER = 300
DECIMALS = 9


class SpanningTree(EdgeSet):
    kind, label = "spanning_tree", "One of the spanning trees"


class Eigenvector(Labelling):
    kind, label = "eigenvector", "Entry of the eigenvector"


class Orbits(Partition):
    """Those of two or more vertices, largest first."""

    kind = "orbits"


def spanning_trees(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The number of spanning trees: for each block, a determinant of its Laplacian (Kirchhoff, 1847).

    It is exact, from its remainders by enough primes. O(n⁴ log Δ) at worst, and far less in sparse graphs.
    """
    if not is_connected(graph):
        yield Answer.exactly(0, elementary.components(graph, progress).witness)
        return
    depth, tails = components(graph).depth, graph.tails
    upwards = np.flatnonzero(depth[graph.indices] < depth[tails])
    arcs = upwards[np.unique(tails[upwards], return_index=True)[1]]
    tree = SpanningTree("This is one of them.", np.column_stack((tails[arcs], graph.indices[arcs])))
    total, largest = 1, int(blocks(graph).sizes.max(initial=0))
    if largest > LEAST_WORTH_ESTIMATING:
        yield Answer(largest, math.inf, tree)
        if largest <= MOST_FOR_ESTIMATE:
            logarithm = sum(_log_determinant(block) for _, block in large_blocks(graph, 3, progress))
            low, high = (
                Decimal(logarithm + sign * ESTIMATE_MARGIN).exp(Context(Emax=MAX_EMAX)) for sign in (-1, 1)
            )
            yield Answer(int(low), int(high) + 1, tree)
    for _, block in large_blocks(graph, 3, progress):
        if block.m > block.n > MOST_FOR_DETERMINANT:
            raise LimitError(f"a block is past the limit of {MOST_FOR_DETERMINANT:,} vertices for counting")
        total *= block.n if block.m == block.n else _determinant(block, progress)
    yield Answer.exactly(total, tree.followed_by("Kirchhoff's theorem counts them all, by a determinant."))


def _log_determinant(graph: Graph) -> float:
    return float(np.linalg.slogdet(laplacian(graph)[1:, 1:])[1])


def _determinant(graph: Graph, progress: Progress) -> int:
    """Of the Laplacian without one row and column. It is at most the product of the degrees."""
    elimination = EliminationGame(graph, progress).finished(by_fill=False)  # so that few zeros are lost
    place = np.argsort([*elimination.gone, *elimination.left])
    above, degrees = np.sort(place[graph.edges], axis=1), graph.degrees[np.argsort(place)]
    value, modulus, most = 0, 1, math.prod(degrees[:-1].tolist())
    matrix, columns = np.empty((graph.n, graph.n), np.int32), np.empty(graph.n, np.int64)
    for prime in _primes():
        progress.report(modulus.bit_length() / (most.bit_length() + 31), "Counting spanning trees")
        matrix[:] = 0
        matrix[above[:, 0], above[:, 1]] = prime - 1
        np.fill_diagonal(matrix, degrees)
        remainder, row = 1, 0
        while row < graph.n - 1 and (pivot := int(matrix[row, row])):
            progress.check()
            _clear_column(matrix, row, pow(pivot, -1, prime), prime, columns)
            remainder, row = remainder * pivot % prime, row + 1
        if row == graph.n - 1:  # or else the prime divides a minor, and is passed over
            value += modulus * ((remainder - value) * pow(modulus, -1, prime) % prime)
            if (modulus := modulus * prime) > most:
                break
    return value


def _primes() -> Iterator[int]:
    """Descending from 2³¹. Fermat's test spares most trial divisions."""
    divisors = np.arange(3, 46_342, 2)
    return (
        number
        for number in count(2**31 - 1, -2)
        if pow(2, number - 1, number) == 1 and (number % divisors).all()
    )


@kernel
def _clear_column(matrix: Ints, row: int, inverse: int, prime: int, columns: Longs) -> None:
    """One step of Gaussian elimination modulo the prime, on the upper half of a symmetric matrix."""
    found = 0
    for column in range(row + 1, len(matrix) - 1):
        if matrix[row, column]:
            columns[found] = column
            found += 1
    for place in range(found):
        factor = prime - np.int64(matrix[row, columns[place]]) * inverse % prime
        for column in columns[place:found]:
            matrix[columns[place], column] = (
                matrix[columns[place], column] + factor * matrix[row, column]
            ) % prime


def spectral_radius(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The largest eigenvalue of the adjacency matrix, rounded to nine decimals.

    O(n³) by LAPACK for a small graph, and otherwise O(m) for each step of ARPACK's Lanczos method.
    """
    if not graph.m:
        yield Answer.exactly(0 if graph.n else None, Witness("There are no edges."))
        return
    if graph.n <= MOST_FOR_DENSE_SOLVER:
        values, vectors = np.linalg.eigh(adjacency_matrix(graph).astype(np.float64), UPLO="U")
    else:
        from scipy.sparse import csr_array, linalg

        between = Witness("It lies between the mean degree, rounded down, and the greatest degree.")
        yield Answer(2 * graph.m // graph.n, int(graph.degrees.max()), between)
        sparse = csr_array((np.ones(2 * graph.m), graph.indices, graph.indptr), shape=(graph.n, graph.n))

        def times(vector: Floats) -> Floats:
            progress.check()
            return np.asarray(sparse @ vector)

        operator = linalg.LinearOperator(sparse.shape, times, dtype=float)
        start = np.random.default_rng(0).uniform(1, 2, graph.n)
        values, vectors = linalg.eigsh(operator, 1, which="LA", v0=start, maxiter=2**31 - 1)
    value, vector = round(float(values[-1]), DECIMALS), np.abs(vectors[:, -1])
    text = f"At every vertex, the neighbours' entries add up to {value:.6g} times its own."
    yield Answer.exactly(
        int(value) if value.is_integer() else value, Eigenvector(text, vector / vector.max())
    )


def automorphisms(graph: Graph, progress: Progress) -> Answer:
    """The number of permutations of the vertices that keep the edges; see `group_size_and_orbits`."""
    size, orbit = group_size_and_orbits(graph, progress)
    parts = parts_of(np.unique(orbit, return_inverse=True)[1])
    moving = sorted((part for part in parts if len(part) > 1), key=len, reverse=True)
    text = "An exhaustive search found no automorphism but the identity."
    if moving:
        text = f"The vertices fall into {counted(len(parts), 'orbit')}"
        fixed = len(parts) - len(moving)
        text += f", {fixed:,} of them with a single vertex, which never moves." if fixed else "."
        text += " An automorphism can take a vertex to any other of its orbit, and nowhere else."
    return Answer.exactly(size, Orbits(text, moving))

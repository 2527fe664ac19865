import numpy as np
import pytest

from explorer.algorithms.distances import bit_parallel
from explorer.algorithms.distances.bfs import Adjacency
from explorer.algorithms.distances.bit_parallel import BatchSearch
from explorer.algorithms.distances.sources import BATCH
from explorer.runtime.compiled import wide
from explorer.runtime.progress import UNWATCHED
from tests.algorithms.distances.plain_bfs import all_distances, member


def batch_search(graph):
    adjacency = Adjacency.of(graph)
    return BatchSearch(adjacency, adjacency.search(0)[1])


def assert_agrees_with_plain_searches(graph, count):
    random = np.random.default_rng(count)
    distance = all_distances(graph)
    is_target = graph.mask(random.permutation(graph.n)[: 1 + graph.n // 20])
    search = batch_search(graph)
    chosen = random.permutation(graph.n)[:count]
    batches = search.batches(chosen, most=10)
    sources = np.concatenate(batches)
    assert sorted(sources) == sorted(chosen)
    reach, farthest = search.run(batches, is_target, UNWATCHED, lambda: None)
    assert reach.tolist() == distance[sources][:, is_target].max(axis=1).tolist()
    assert farthest.tolist() == distance[sources].max(axis=0).tolist()


@pytest.mark.parametrize("count", [1, 3, 64, 512, 513, 1100])
@pytest.mark.parametrize("recipe", [("grid", 28, 40), ("barabasi_albert", 1100, 2)], ids=str)
def test_any_sources_and_targets(recipe, count):
    assert_agrees_with_plain_searches(member(*recipe), count)


@pytest.mark.parametrize("rounds_per_slice", [1, 3, bit_parallel.ROUNDS_PER_SLICE])
def test_a_search_goes_on_where_its_slice_ended(monkeypatch, rounds_per_slice):
    monkeypatch.setattr(bit_parallel, "ROUNDS_PER_SLICE", rounds_per_slice)
    assert_agrees_with_plain_searches(member("path", 1300), 40)


def test_the_kernel_means_the_same_when_interpreted(monkeypatch):
    monkeypatch.setattr("explorer.runtime.compiled.mode", "interpreted")
    monkeypatch.setattr(
        "explorer.runtime.compiled.Kernel.compiled", lambda kernel, *args: kernel.py_func(*args)
    )
    assert_agrees_with_plain_searches(member("torus", 8, 10), 70)


def test_batches_are_full_and_compact():
    graph = member("path", 3000)
    from_end = Adjacency.of(graph).search(int(graph.degrees.argmin()))[0]
    batches = batch_search(graph).batches(np.arange(graph.n), most=2)
    assert [len(batch) for batch in batches] == [BATCH, BATCH] == [wide.BITS, wide.BITS]
    assert np.ptp(from_end[batches[0]]) == BATCH - 1

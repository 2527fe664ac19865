"""For each kind of step, a check of what its caption says, against all the distances of the graph."""

import re
from itertools import combinations

import networkx as nx
import numpy as np

from explorer.figure.marks import Badges, Groups, Heat, Region
from tests.algorithms.distances.retract_samples import distance_matrix
from tests.explain.walkthroughs.reader import claim
from tests.samples import numbered


def same(first, second):
    return sorted(first) == sorted(second)


@claim("The task")
def only_definitions(reader):
    assert not reader.picture.marks


@claim("The two sides|A colouring by another method|Colouring layer by layer")
def proper_colouring(reader):
    reader.colour = reader.of_kind(Groups).group
    assert all(reader.colour[u] != reader.colour[v] or reader.colour[u] < 0 for u, v in reader.graph.edges)


@claim("The graph is complete( bipartite)?")
def complete(reader, bipartite):
    assert reader.distance.max() <= (2 if bipartite else 1)


@claim("Half-balls and absolute retracts|Balls")
def ball(reader):
    away = reader.distance[reader.vertices("Its centre")[0]]
    inside = away <= 2 if reader.picture.title == "Balls" else (away <= 3) & (reader.colour == 1)
    assert same(reader.vertices("ball of radius"), np.flatnonzero(inside))


@claim("Choosing a branch")
def choice(reader):
    assert np.array_equal(reader.of_kind(Heat).values, reader.distance[0])
    sweep = reader.number(r"between (\d+) and")
    assert (
        sweep == reader.distance[0].max() <= reader.distance.max() <= reader.number(r"between \d+ and (\d+)")
    )
    assert ("is below, so" in reader.text) == (
        sweep < float(re.search(r"≈ ([\d.]+),", reader.text)[1]) - 0.04
    )


@claim(r"The half square H(\d)")
def half_square(reader, side):
    lines = reader.mark("Edge of")
    true = {pair for pair in combinations(reader.members("Side", side), 2) if reader.distance[pair] == 2}
    drawn = {tuple(sorted(pair)) for pair in lines.pairs}
    assert drawn < true if "only those" in lines.label else drawn == true


@claim(r"(Side|Colour) (\d+), round (\d+): (\d+) groups?")
def refinement_round(reader, noun, number, radius, count):
    members, group = reader.members(noun, number), np.full(reader.graph.n, -1)
    if count > 12:
        group = reader.of_kind(Heat).values
    else:
        # The fill says which colour class it is, and the outlines which group.
        if len(members) < reader.graph.n:
            assert set(reader.of_kind(Groups).group[members]) == {reader.colour[members[0]]}
        for index, outline in enumerate(mark for mark in reader.picture.marks if isinstance(mark, Region)):
            group[outline.vertices] = index
    assert same(np.flatnonzero(group >= 0), members)
    assert len(set(group[members])) == count
    if radius == 0:
        assert count == len(members)
        return
    common = reader.vertices("Common")
    kept = ~reader.graph.mask(reader.vertices("Left out|^$"))
    if noun == "Side":
        kept &= reader.colour == (number + radius) % 2
    balls = [
        kept & (reader.farthest(np.flatnonzero(group == each)) <= radius)
        for each in np.unique(group[members])
    ]
    assert np.any(balls, axis=0)[common].all()
    if reader.member:
        assert same(common, np.concatenate([np.flatnonzero(ball) for ball in balls]))
    if 1 < count <= 12:
        for vertex, letter in zip(common, reader.of_kind(Badges).texts, strict=True):
            assert balls[ord(letter) - ord("A")][vertex]


@claim(r"(Side|Colour) (\d+): its peripheral vertices")
def periphery(reader, noun, number):
    members = reader.members(noun, number)
    values = reader.within[members] = reader.of_kind(Heat).values[members]
    assert reader.number(r"largest value is (\d+)") == values.max()
    assert same(reader.vertices("Peripheral"), members[values == values.max()])
    true = reader.farthest(members)[members]
    if "likely exact" in reader.text:
        assert np.array_equal(values == values.max(), true == true.max())
        return
    reader.assert_bound(values, true)
    if reader.member:
        from_common = reader.distance[reader.vertices("last common")].min(axis=0)
        assert np.array_equal(values, reader.number(r"adds (\d+)") + from_common[members])


@claim(r"(Side|Colour) (\d+): a random sample")
def sample(reader, noun, number):
    members, drawn = reader.members(noun, number), reader.vertices("Sample")
    assert set(drawn) <= set(members)
    reader.assert_bound(reader.of_kind(Badges).texts, reader.farthest(members)[drawn])


@claim(r"(Side|Colour) (\d+): bounds from the sample")
def sampled_bounds(reader, noun, number):
    members, drawn = reader.members(noun, number), reader.vertices("Sample")
    values, farthest = reader.of_kind(Heat).values[members], reader.farthest(members)
    assert ((values >= farthest[members]) | (values < 0)).all()
    if reader.member:
        away = reader.distance[np.ix_(drawn, members)]
        sums = np.where(away <= reader.number(r"at most (\d+)"), away + farthest[drawn, None], np.inf).min(
            axis=0
        )
        assert np.array_equal(values, np.where(np.isinf(sums), -1, sums))


@claim(r"(\d+) or (\d+)\? The decision is (\d+)")
def decision(reader, low, high, value):
    graph, colour, ringed = reader.graph, reader.colour, reader.graph.mask(reader.vertices("largest value"))
    assert value in (low, high)
    assert (reader.within[ringed & (colour < 6)] == low).all()
    assert (reader.within[~ringed] < low).all()
    witnesses = [
        vertex
        for vertex in np.flatnonzero(ringed)
        for other in set(colour) - {colour[vertex]}
        if ringed[(reader.distance[vertex] == 1) & (colour == other)].all()
    ]
    assert (value == high) == (low == 2 or bool(witnesses))
    if "at once" in reader.text:
        witness, around = reader.mark("From").pairs[0][0], reader.mark("From").pairs[:, 1]
        assert witness in witnesses
        assert all(graph.has_edge(witness, each) for each in around)
        assert not reader.member or (reader.distance[around] == low).all(axis=0).any()
    if "but only" in reader.text:
        assert len(set(colour[ringed])) == 1
    assert not reader.member or value == reader.distance.max()


@claim(r"The other branch gives (\d+) (?:as well|instead of \d+)")
def other_branch(reader, value):
    assert value - reader.of_kind(Heat).values.max() in (0, 1)
    assert not reader.member or value == reader.distance.max()


@claim(r"A first clique, of (\d+) vert(?:ex|ices)")
def first_clique(reader, size):
    clique = reader.vertices("The clique")
    assert same(np.flatnonzero((reader.distance[clique] <= 1).all(axis=0)), clique)
    reader.colour = reader.of_kind(Groups).group
    assert same(reader.colour[clique], range(size))


@claim(r"Layers? (\d+)(?: to (\d+))?")
def layer(reader, first, last):
    colour, before = reader.of_kind(Groups).group, reader.colour.copy()
    for vertex in reader.vertices("Just coloured"):
        assert first <= reader.distance[0, vertex] <= (last or first)
        free = sorted(set(range(before.max() + 1)) - set(before[reader.graph.neighbours(vertex)]))
        before[vertex] = free[1] if first == 2 and free[0] == 0 and len(free) > 1 else free[0]
        assert len(free) == 1 or first < 3 or not reader.member
    assert np.array_equal(before, colour)
    reader.colour = colour


@claim(r"Stuck at vertex .*")
def stuck(reader):
    colour = reader.of_kind(Groups).group
    (vertex,) = reader.vertices("No colour")
    assert set(colour[reader.graph.neighbours(vertex)]) >= set(range(colour.max() + 1))


@claim(r"Is the diameter at most 2\? (Yes|The test says no)")
def diameter_two(reader, answer):
    dominates = ((reader.distance == 1) | (reader.colour[:, None] == reader.colour)).all(axis=1)
    if answer == "Yes":
        assert dominates[reader.vertices("Adjacent")].all()
        assert reader.distance.max() <= 2
    else:
        ((best, missed),) = reader.mark("missing").pairs
        assert not dominates[reader.colour == reader.colour[best]].any()
        assert reader.distance[best, missed] > 1
        assert reader.colour[best] != reader.colour[missed]
        assert not reader.member or reader.distance.max() >= 3


@claim(r"Only the colours (\d+), (\d+) and (\d+)")
def triple(reader, *colours):
    kept = np.flatnonzero(np.isin(reader.colour + 1, colours))
    assert same([*kept, *reader.vertices("Left out")], range(reader.graph.n))
    reader.assert_bound(distance_matrix(reader.graph.induced(kept)), reader.distance[np.ix_(kept, kept)])


@claim(r"H(\d)(: a| has no) join tree")
def join_tree(reader, side, verb):
    tree = nx.Graph(reader.mark("Link").pairs.tolist())
    tree.add_nodes_from(reader.members("Side", 1 - side).tolist())
    assert nx.is_tree(tree)
    assert nx.is_connected(tree.subgraph(reader.vertices("Hubs next").tolist())) == (verb == ": a")
    for vertex in reader.members("Side", side) if verb == ": a" else []:
        assert nx.is_connected(tree.subgraph(reader.graph.neighbours(vertex).tolist()))


@claim(r"H(\d): two sweeps")
def sweeps(reader, side):
    steps, reader.ends = reader.steps_in(side), reader.vertices("Ends")
    (start,), length = reader.vertices("Start"), reader.number(r"(\d+) steps? away")
    reader.assert_path("shortest path", reader.ends, 2 * length)
    assert any(
        reader.distance[start, end] == 2 * steps[start] and steps[end] == length for end in reader.ends
    )
    assert steps.min() >= reader.number(r"so at least (\d+)")


@claim(r"H(\d): the slice clique for radius (\d+)")
def slice_clique(reader, side, radius):
    clique, steps = reader.vertices("Slice"), reader.steps_in(side)
    first, second = reader.distance[reader.ends[0]], reader.distance[reader.ends[-1]]
    between = first + second == first[reader.ends[-1]]
    assert any(same(clique, np.flatnonzero(between & (away == 2 * radius))) for away in (first, second))
    assert reader.distance[np.ix_(clique, clique)].max() <= 2
    assert steps.min() != radius or steps[clique].min() == radius


@claim(r"H(\d): (?:the gates rule out radius (\d+)|radius (\d+) is too small|vertex .* is central)")
def gates(reader, side, ruled_out, too_small):
    clique, steps = reader.vertices("Slice"), reader.steps_in(side)
    if ruled_out or too_small:
        assert steps.min() > (ruled_out or too_small)
    else:
        assert steps[reader.vertices("Central vertex")] == steps.min() == reader.number(r"within (\d+) step")
    if "has a gate" in reader.text:
        away, found = reader.distance[clique].min(axis=0), reader.vertices("Gate")
        far = np.flatnonzero(away == 2 * reader.number(r"a full (\d+)"))
        assert same(reader.vertices("from the slice"), far)
        for vertex in far:
            nearest = clique[reader.distance[vertex, clique] == away[vertex]]
            on_the_way = found[reader.distance[vertex, found] == away[vertex] - 2]
            assert (reader.distance[np.ix_(on_the_way, nearest)] == 2).all(axis=1).any()
        assert (reader.distance[np.ix_(clique, found)] == 2).all(axis=1).any() == (not ruled_out)


@claim(r"H(\d): representatives of the remote vertices")
def representatives(reader, side):
    steps, central = reader.steps_in(side), reader.graph.index[re.search(r"of vertex (\w+),", reader.text)[1]]
    assert reader.distance[central, steps == steps.min()].max() <= 4
    remote = np.flatnonzero((reader.colour == side) & (reader.distance[central] >= 2 * steps.min() - 2))
    assert same(reader.vertices("At least"), remote)
    near = reader.distance[np.ix_(remote, reader.vertices("Representative"))] == 2 * reader.number(
        r"representative (\d+) step"
    )
    assert near.any(axis=1).all()


@claim(r"H(\d): (the whole centre|all eccentricities)")
def centre(reader, side, what):
    steps, members, found = reader.steps_in(side), reader.members("Side", side), reader.vertices("Centre")
    assert same(found, np.flatnonzero(steps == steps.min()))
    if "every representative" in reader.text:
        assert same(found, members[reader.farthest(reader.vertices("Representative"))[members] <= 4])
    if what == "all eccentricities":
        assert np.array_equal(reader.of_kind(Heat).values[members], steps[members])
        assert np.array_equal(steps[members], steps.min() + reader.distance[found].min(axis=0)[members] // 2)


@claim("From the half squares to the graph")
def parities(reader):
    steps = np.minimum(reader.steps_in(0), reader.steps_in(1))
    assert np.array_equal(reader.of_kind(Badges).texts, steps)
    helped = [
        vertex for vertex, own in enumerate(steps) if steps[reader.graph.neighbours(vertex)].min() < own
    ]
    assert same(reader.vertices("one neighbour"), helped)
    even = reader.graph.mask([*helped, *reader.vertices("several")])
    assert np.array_equal(reader.distance.max(axis=1), 2 * steps + ~even)


@claim("All eccentricities")
def eccentricities(reader):
    true = reader.distance.max(axis=1)
    assert np.array_equal(reader.of_kind(Heat).values, true)
    assert (reader.number(r"least, (\d+)"), reader.number(r"largest, (\d+)")) == (true.min(), true.max())


@claim("A clique and a stable set")
def partition(reader):
    reader.clique = reader.of_kind(Groups).group == 0
    assert reader.distance[np.ix_(reader.clique, reader.clique)].max() == 1
    assert 1 not in reader.distance[np.ix_(~reader.clique, ~reader.clique)]


def _prunable(reader, vertex):
    left = ~reader.graph.mask([*reader.removed, vertex])
    return np.array_equal(left & (reader.distance[vertex] == 1), left & reader.clique)


@claim(r"Pruning .*")
def pruning(reader):
    for vertex in reader.vertices("Pruned now"):
        assert _prunable(reader, vertex)
        assert reader.distance[vertex].max() <= 2
        assert ("is stable" if reader.clique[vertex] else "is in the clique") not in reader.text
        reader.removed.append(vertex)


@claim("An absolute retract of split graphs|Nothing is left")
def pruned(reader):
    left = set(range(reader.graph.n)) - set(reader.removed)
    assert not any(_prunable(reader, vertex) for vertex in left)
    assert len(left) == (0 if reader.picture.title == "Nothing is left" else reader.number(r"these (\d+)"))


@claim("(A|No) pair at distance 3")
def far_pair(reader, article):
    assert reader.distance.max() == (3 if article == "A" else 2)
    assert article == "No" or reader.distance[tuple(reader.vertices("The pair"))] == 3


@claim("Checking the answer")
def diametral_path(reader):
    reader.assert_path("shortest path", np.asarray(reader.picture.marks[-1].vertices), reader.distance.max())


@claim(r"The algorithm gives (\d+|no answer)(?:, the true diameter|; the true diameter is (\d+))")
def final_diameter(reader, value, true):
    assert reader.distance.max() == (value if true is None else true)
    assert value != true
    if "graph is not" in reader.text:
        assert not reader.member
    else:
        assert true is None
        diametral_path(reader)


@claim(r"The algorithm gives (\d+) colours?, the true chromatic number")
def final_colouring(reader, count):
    proper_colouring(reader)
    first_clique(reader, count)
    assert set(reader.colour) == set(range(count))


@claim(r"The algorithm fails with \d+ colours; the true chromatic number is (\d+)")
def failed_colouring(reader, count):
    assert reader.colour.max() + 1 == count >= max(map(len, nx.find_cliques(numbered(reader.graph))))
    assert "graph is not" in reader.text
    assert not reader.member

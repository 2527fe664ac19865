"""Partition refinement: for all vertices at once, the distance to the farthest of some given ones.

The given vertices are split into groups. After round t, a group's *region* holds vertices within distance t
of the whole group; in an absolute retract it holds all of them. Regions are nonempty and disjoint. A round
grows each region by its neighbours, then merges groups whose regions meet and keeps what they share.

Only a region's frontier is scanned, so a vertex costs nothing until its region is merged away. That makes
the whole run O(m √n) on every connected graph; Theorem 8 of docs/proofs.md proves it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.traversal import chain_ends, distances_from
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import UNWATCHED, Progress

NONE = -1
ARCS_IN_A_SLICE = 2_000_000
ROUNDS_ALL_RECORDED = 6  # later ones are recorded when their number has doubled

# The places of the running totals.
ROUND, GROUPS, NEXT_GROUP, FRONTIER, CLAIMS, ARCS = range(6)


@dataclass(frozen=True, eq=False)
class Round:
    number: int
    groups: int
    group: Ints  # for each given vertex its group, from 0; NONE for the other vertices
    region: Ints  # for each vertex the group in whose region it lies, or NONE


class _Regions(NamedTuple):
    owner: Ints  # by vertex: the last group whose region held it
    frontier: Ints  # the vertices that joined a region in the last round, group by group
    merged_into: Ints  # by group; NONE while it lives
    totals: Ints


class _Claims(NamedTuple):
    """One round's pairs (vertex, group whose grown region holds it), group by group."""

    vertex: Ints
    group: Ints
    previous: Ints  # the claim before it on the same vertex
    first_of_group: Ints
    last_on_vertex: Ints
    rivals: Ints  # by vertex: its claims by groups that have not merged in this round


class _Contest(NamedTuple):
    """The vertices with several claims, in a linked list for each number of rivals."""

    first: Ints
    following: Ints
    shared_up_to: Ints  # by vertex: the last of the merging groups up to which all have claimed it


def farthest_bounds(
    graph: Graph,
    targets: Ints,
    most_rounds: int | None = None,
    progress: Progress = UNWATCHED,
    record: Recorder | None = None,
) -> Ints | None:
    """For each vertex of a connected graph, an upper bound on its distance to the farthest target.

    The bounds are exact if the targets have one colour in an absolute retract. None if several groups are
    left after `most_rounds`: in a retract, no vertex is then that near to all targets.
    O(m · min(rounds, √n)). Source: Lemmas 3 and 22 of the paper, merged into one in docs/proofs.md.
    """
    regions, claims, contest = _start(graph, targets)
    totals = regions.totals
    last_round = graph.n if most_rounds is None else most_rounds
    pause = 0 if record else last_round
    while True:
        _run_rounds(graph.indptr, graph.indices, regions, claims, contest, pause)
        progress.check()
        finished = totals[GROUPS] == 1 or totals[ROUND] >= last_round
        if record and (finished or totals[ROUND] == pause):
            record(_snapshot(regions, targets))
            pause = min(last_round, pause + 1 if pause < ROUNDS_ALL_RECORDED else 2 * pause)
        if finished:
            break
    if totals[GROUPS] > 1:
        return None
    # One region only grows by its neighbours in each further round, which is a breadth-first search.
    bounds: Ints = totals[ROUND] + distances_from(graph, regions.frontier[: totals[FRONTIER]])
    return bounds


def _start(graph: Graph, targets: Ints) -> tuple[_Regions, _Claims, _Contest]:
    """Round 0: each target is a group, and its own region."""

    def filled(size: int, value: int) -> Ints:
        return np.full(size, value, dtype=np.int32)

    def unset(size: int) -> Ints:
        return np.empty(size, dtype=np.int32)

    n, count, most_claims = graph.n, len(targets), graph.n + 2 * graph.m
    regions = _Regions(filled(n, NONE), unset(n), filled(2 * count, NONE), filled(6, 0))
    regions.owner[targets] = np.arange(count)
    regions.frontier[:count] = targets
    regions.totals[[GROUPS, NEXT_GROUP, FRONTIER]] = count
    by_claim = unset(most_claims), unset(most_claims), unset(most_claims)
    claims = _Claims(*by_claim, unset(2 * count), filled(n, NONE), filled(n, 0))
    return regions, claims, _Contest(filled(count + 1, NONE), unset(n), filled(n, NONE))


def _snapshot(regions: _Regions, targets: Ints) -> Round:
    merged_into = regions.merged_into[: regions.totals[NEXT_GROUP]]
    alive = merged_into == NONE
    heir = chain_ends(np.where(alive, np.arange(len(alive)), merged_into))
    # Numbered by their first targets, so that a group tends to keep its number from round to round.
    living, first_target = np.unique(heir[: len(targets)], return_index=True)
    number = np.full(len(alive) + 1, NONE, dtype=np.int32)
    number[living[np.argsort(first_target)]] = np.arange(len(living))
    group = np.full(len(regions.owner), NONE, dtype=np.int32)
    group[targets] = number[heir[: len(targets)]]
    return Round(int(regions.totals[ROUND]), len(living), group, number[regions.owner])


@kernel
def _run_rounds(
    indptr: Ints, indices: Ints, regions: _Regions, claims: _Claims, contest: _Contest, last_round: int
) -> None:
    totals = regions.totals
    totals[ARCS] = 0
    while totals[GROUPS] > 1 and totals[ROUND] < last_round and totals[ARCS] < ARCS_IN_A_SLICE:
        _claim_neighbours(indptr, indices, regions, claims)
        totals[FRONTIER] = 0
        _merge_greedily(regions, claims, contest)
        _grow_the_unmerged(regions, claims)
        totals[ROUND] += 1


@kernel
def _claim_neighbours(indptr: Ints, indices: Ints, regions: _Regions, claims: _Claims) -> None:
    """Each group claims its frontier and the frontier's neighbours outside its region."""
    owner, totals, last_on_vertex = regions.owner, regions.totals, claims.last_on_vertex
    count, current, first = 0, NONE, 0
    for place in range(totals[FRONTIER]):
        source = regions.frontier[place]
        if owner[source] != current:
            current, first = owner[source], count
            claims.first_of_group[current] = first
        end = indptr[source + 1]
        totals[ARCS] += end + 1 - indptr[source]
        for arc in range(indptr[source], end + 1):
            vertex = indices[arc] if arc < end else source
            if last_on_vertex[vertex] < first and (arc == end or owner[vertex] != current):
                claims.vertex[count] = vertex
                claims.group[count] = current
                claims.previous[count] = last_on_vertex[vertex]
                last_on_vertex[vertex] = count
                claims.rivals[vertex] += 1
                count += 1
    totals[CLAIMS] = count


@kernel
def _merge_greedily(regions: _Regions, claims: _Claims, contest: _Contest) -> None:
    """Merge at the vertex with most rivals first: no other group can then claim what those share."""
    first, following, rivals = contest.first, contest.following, claims.rivals
    most = 0
    for claim in range(regions.totals[CLAIMS]):
        vertex = claims.vertex[claim]
        if claims.previous[claim] == NONE and rivals[vertex] > 1:
            following[vertex] = first[rivals[vertex]]
            first[rivals[vertex]] = vertex
            most = max(most, rivals[vertex])
    while most > 1:
        vertex = first[most]
        if vertex == NONE:
            most -= 1
            continue
        first[most] = following[vertex]
        if rivals[vertex] == most:
            _merge_at(vertex, regions, claims, contest.shared_up_to)
        elif rivals[vertex] > 1:
            following[vertex] = first[rivals[vertex]]
            first[rivals[vertex]] = vertex


@kernel
def _merge_at(meeting: int, regions: _Regions, claims: _Claims, shared_up_to: Ints) -> None:
    """The groups that claim `meeting` become one, whose region is what all of them claim."""
    totals = regions.totals
    size, merged = claims.rivals[meeting], totals[NEXT_GROUP]
    totals[NEXT_GROUP] += 1
    totals[GROUPS] -= size - 1
    link = claims.last_on_vertex[meeting]
    before = NONE
    for done in range(size):
        while regions.merged_into[claims.group[link]] != NONE:
            link = claims.previous[link]
        group = claims.group[link]
        regions.merged_into[group] = merged
        claim = claims.first_of_group[group]
        while claim < totals[CLAIMS] and claims.group[claim] == group:
            vertex = claims.vertex[claim]
            claim += 1
            claims.rivals[vertex] -= 1
            if done == 0 or shared_up_to[vertex] == before:
                shared_up_to[vertex] = group
                if done == size - 1:
                    regions.owner[vertex] = merged
                    regions.frontier[totals[FRONTIER]] = vertex
                    totals[FRONTIER] += 1
        before = group


@kernel
def _grow_the_unmerged(regions: _Regions, claims: _Claims) -> None:
    """A group that has not merged takes all that it claimed. Clears the claims for the next round."""
    totals = regions.totals
    for claim in range(totals[CLAIMS]):
        vertex, group = claims.vertex[claim], claims.group[claim]
        claims.last_on_vertex[vertex] = NONE
        claims.rivals[vertex] = 0
        if regions.merged_into[group] == NONE and regions.owner[vertex] != group:
            regions.owner[vertex] = group
            regions.frontier[totals[FRONTIER]] = vertex
            totals[FRONTIER] += 1

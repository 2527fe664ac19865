"""The walk-through of all eccentricities of a chordal bipartite graph."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.basic.traversal import distances_from, shortest_path, sides
from explorer.algorithms.distances import chordal_bipartite
from explorer.algorithms.distances.chordal_bipartite import Centre, Parities, Slice, Sweeps
from explorer.algorithms.distances.join_tree import JoinTree
from explorer.explain.half_squares import clique_region
from explorer.explain.walkthroughs.captions import named, numbers, one_group, side_groups
from explorer.explain.walkthroughs.ending import diameter_ending, recorded_run
from explorer.explain.walkthroughs.sides import half_square_edges, half_square_step, sides_step
from explorer.figure.marks import Badges, Lines, Mark, Picture, Rings, Tone, all_but, along
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Ints
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted, sentence

GOAL = (
    "We want each vertex's eccentricity, its distance to the vertex farthest from it, in a few passes over "
    "the graph. The algorithm is made for chordal bipartite graphs, in which every cycle longer than 4 has "
    "a chord, an edge across it."
)
MOST_WAYS_TO_GATES = 4


def steps(graph: Graph, seed: int, progress: Progress) -> Iterator[Picture]:
    outcome, events = recorded_run(chordal_bipartite.diameter, graph, seed, progress)
    side = sides(graph)
    if side is not None:
        yield sides_step(side, GOAL)
        half = _Half(graph, side, 0)
        for event in events:
            match event:
                case JoinTree():
                    half = _Half(graph, side, 1 - int(side[event.hubs[0]]))
                    yield half_square_step(graph, side, half.number)
                    yield half.join_tree(event)
                case Parities():
                    yield from _parity_steps(graph, side, event)
                case _:
                    yield from half.steps(event)
    yield from diameter_ending(graph, outcome, "chordal_bipartite", progress)


class CentreSearch:
    """The pictures of Algorithm 2 and Proposition 1, in the graph itself or among the members of one side."""

    def __init__(self, graph: Graph, members: Array, name: str, ground: tuple[Mark, ...] = ()) -> None:
        self.graph, self.members, self.name, self.ground = graph, members, name, ground
        self.ends = (0, 0)

    def steps(self, event: object) -> Iterator[Picture]:
        match event:
            case Sweeps():
                yield self.sweeps(event)
            case Slice():
                yield from self.slice(event)
            case Centre():
                yield from self.centre(event)

    def sweeps(self, sweeps: Sweeps) -> Picture:
        graph, self.ends = self.graph, (sweeps.first, sweeps.second)
        start, first, second = (named(graph, each) for each in (sweeps.start, *self.ends))
        length = counted(sweeps.steps, "step")
        text = (
            f"In {self.name}, {first} is farthest from {start}, and {second} is farthest from that, {length} "
            "away. We now look for a central vertex: one whose farthest vertex is as near as can be. That "
            f"distance, the radius, is at least half this way, so at least {(sweeps.steps + 1) // 2:,}."
        )
        marks = (
            Rings("Start", [sweeps.start], Tone.GREEN),
            self._ends(),
            Lines(
                f"A shortest path: {length} of {self.name}",
                along(shortest_path(graph, *self.ends)),
                Tone.ORANGE,
            ),
        )
        return self._picture("two sweeps", text, *marks)

    def slice(self, tried: Slice) -> Iterator[Picture]:
        graph, radius = self.graph, counted(tried.radius, "step")
        clique = clique_region("Slice clique", tried.clique, Tone.PURPLE)
        text = (
            f"After {radius}, the shortest paths from {named(graph, self.ends[1])} to "
            f"{named(graph, self.ends[0])} pass through {named(graph, tried.clique)}. Such a slice is a "
            f"clique: its vertices are all joined to each other in {self.name}. If the radius is "
            f"{tried.radius:,}, one of them is central."
        )
        yield self._picture(f"the slice clique for radius {tried.radius:,}", text, clique, self._ends())
        if len(tried.too_far):
            text = (
                f"The whole slice is more than {radius} from {named(graph, tried.too_far)}. So none of its "
                f"vertices has everything within {radius}, and this radius fails."
            )
            too_far = Rings(f"More than {radius} from the slice", tried.too_far, Tone.RED)
            yield self._picture(f"radius {tried.radius:,} is too small", text, clique, too_far)
        else:
            yield self._gates(tried, clique)

    def _gates(self, tried: Slice, clique: Mark) -> Picture:
        graph, radius = self.graph, counted(tried.radius, "step")
        gates, served = np.unique(tried.gates, return_index=True)
        marks = [clique]
        text = f"No vertex is a full {radius} from the slice, so each member has everything within {radius}."
        if len(gates):
            ways = (
                shortest_path(graph, tried.far[each], tried.gates[each])
                for each in served[:MOST_WAYS_TO_GATES]
            )
            marks += [
                Rings(f"{radius} from the slice", tried.far, Tone.RED),
                Rings("Gate", gates, Tone.GREEN),
                Lines("The way to a gate", [edge for way in ways for edge in along(way)], Tone.GREEN),
            ]
            outcome = "No member is joined to every gate, so this radius fails."
            if tried.central is not None:
                central = sentence(named(graph, tried.central))
                outcome = f"{central} is joined to every gate, so it has everything within {radius}."
            text = (
                f"Only what is a full {radius} from the slice can be too far from one of its members: "
                f"{named(graph, tried.far)}. Each of those has a gate, the last vertex before the slice on "
                f"a shortest path, which is joined to all the members nearest to it. {outcome}"
            )
        if tried.central is None:
            return self._picture(f"the gates rule out radius {tried.radius:,}", text, *marks)
        marks.append(Rings("Central vertex", [tried.central], Tone.BLUE))
        return self._picture(f"{named(graph, tried.central)} is central", text, *marks)

    def centre(self, centre: Centre) -> Iterator[Picture]:
        graph, found = self.graph, named(self.graph, centre.vertices)
        rings = Rings(f"Centre of {self.name}", centre.vertices, Tone.BLUE)
        if centre.representatives is None:
            radius = counted(centre.radius, "step")
            text = (
                "The centre is the set of all central vertices. With so small a radius, we can afford to "
                f"search from all of {self.name} at once, merging searches that meet. After {radius} they "
                f"have all reached {found}."
            )
            yield self._picture("the whole centre", text, rings)
        else:
            yield self._representatives(centre, centre.representatives)
            text = (
                "The centre is exactly what lies within two steps of every representative. Searching two "
                f"steps from all of them at once, and merging searches that meet, leaves {found}."
            )
            yield self._picture(
                "the whole centre", text, rings, Rings("Representative", centre.representatives, Tone.GREEN)
            )
        text = (
            f"In {self.name}, each step away from the centre takes the farthest vertex one step farther "
            f"away. So one search from the centre gives every eccentricity in {self.name}: the radius, "
            f"{centre.radius:,}, plus the steps to the centre."
        )
        heat = numbers(graph, f"Eccentricity in {self.name}", self.members, centre.steps[self.members])
        ground = self.ground if len(self.ground) > 1 else ()
        yield Picture(f"{sentence(self.name)}: all eccentricities", text, (*heat, rings, *ground))

    def _representatives(self, centre: Centre, representatives: Ints) -> Picture:
        central = named(self.graph, centre.central)
        away = distances_from(self.graph, centre.central)[self.members]
        away //= 1 if len(self.members) == self.graph.n else 2
        text = (
            f"The centre, the set of all central vertices, lies within two steps of {central}, so only what "
            f"is at least {centre.radius - 1:,} steps from there can be too far from a candidate. Each such "
            f"remote vertex gets a representative {counted(centre.radius - 2, 'step')} nearer to {central}, "
            f"and a candidate must be within two steps of that. {sentence(central)} is a representative too."
        )
        remote = Rings(
            f"At least {centre.radius - 1:,} steps from {central}",
            self.members[away >= centre.radius - 1],
            Tone.RED,
        )
        return self._picture(
            "representatives of the remote vertices",
            text,
            remote,
            Rings("Representative", representatives, Tone.GREEN),
        )

    def _ends(self) -> Rings:
        return Rings("Ends found by the two searches", np.unique(self.ends), Tone.RED)

    def _picture(self, title: str, text: str, *marks: Mark) -> Picture:
        return Picture(f"{sentence(self.name)}: {title}", text, (*marks, *self.ground))


class _Half(CentreSearch):
    def __init__(self, graph: Graph, side: Ints, number: int) -> None:
        members = np.flatnonzero(side == number)
        # Steps are counted along the half square's edges where those can be drawn, else along the graph's.
        ground: tuple[Mark, ...] = (one_group(f"Side {number}", side, number),)
        if (edges := half_square_edges(graph, members)) is not None:
            ground = (Lines(f"Edge of H{number}", edges, Tone.SKY, absent=True), all_but(graph, members))
        super().__init__(graph, members, f"H{number}", ground)
        self.side, self.number = side, number

    def join_tree(self, tree: JoinTree) -> Picture:
        graph, children, other = self.graph, tree.hubs[1:], 1 - self.number
        opening = (
            f"Each vertex of side {other} acts as a hub: its neighbours are all joined in "
            f"{self.name}. A join tree links the hubs so that those next to any one vertex are connected "
            "among themselves"
        )
        if tree.flaw:
            example, title = tree.flaw[2], f"{self.name} has no join tree"
            text = (
                f"{opening}. The best attempt fails for the hubs next to {named(graph, example)}, and then "
                "no tree does better."
            )
        else:
            example, title = (
                int(self.members[np.argmax(graph.degrees[self.members])]),
                f"{self.name}: a join tree",
            )
            text = (
                f"{opening}, as are those next to {named(graph, example)}. The tree stands in for "
                f"{self.name}: with it, neighbours in {self.name} can be counted without counting any twice."
            )
        marks = (
            one_group(f"Hub (side {other})", self.side, other),
            Lines(
                "Link of the tree",
                np.column_stack((children, tree.parent[children])),
                Tone.PURPLE,
                absent=True,
            ),
            Rings(f"Hubs next to {named(graph, example)}", graph.neighbours(example), Tone.BLUE),
            all_but(graph, np.append(tree.hubs, example)),
        )
        return Picture(title, text, marks)


def _parity_steps(graph: Graph, side: Ints, parities: Parities) -> Iterator[Picture]:
    everyone, values = np.arange(graph.n), parities.eccentricities
    even = values == 2 * parities.steps
    text = (
        "A vertex with eccentricity e in its half square has 2e + 1 in the graph, unless the whole other "
        "side is nearer than that: then it has 2e. A neighbour with a smaller number shows that it is."
    )
    if parities.borderline.any():
        text += (
            " Where e is the other half square's radius no neighbour has a smaller number, but several "
            "neighbours together may still reach the whole other side, and one more short search tests that."
        )
    marks = (
        side_groups(side),
        Badges("e, the eccentricity in its half square", everyone, parities.steps),
        Rings("2e, thanks to one neighbour", np.flatnonzero(even & ~parities.borderline), Tone.BLUE),
        Rings("2e, thanks to several", np.flatnonzero(even & parities.borderline), Tone.RED),
    )
    yield Picture("From the half squares to the graph", text, marks)
    peripheral = np.flatnonzero(values == values.max())
    text = (
        f"These are the eccentricities that the algorithm finds. The least, {values.min():,}, is the radius. "
        f"The largest, {values.max():,}, at {named(graph, peripheral)}, is the diameter."
    )
    heat = numbers(graph, "Eccentricity", everyone, values)
    yield Picture("All eccentricities", text, (*heat, Rings("Largest", peripheral, Tone.RED)))

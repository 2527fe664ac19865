"""The two ways to find the eccentricities within one side or colour: refinement, and sampling."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle
from string import ascii_uppercase

import numpy as np

from explorer.algorithms.distances.chromatic import Triple
from explorer.algorithms.distances.colour_classes import Decision, Measured, Plan
from explorer.algorithms.distances.refinement import Round
from explorer.algorithms.distances.sampling import Sampled
from explorer.explain.walkthroughs.captions import named, numbers, one_group, percent
from explorer.figure.marks import Badges, Mark, Picture, Region, Rings, Tone, all_but
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Ints
from explorer.runtime.words import counted, sentence

MOST_LETTERED = 12
# Blue is taken by the common balls.
GROUP_TONES = (Tone.GREEN, Tone.PURPLE, Tone.RED, Tone.SKY, Tone.ORANGE)


@dataclass(frozen=True, eq=False)
class ColourRun:
    """What was recorded for one side or colour, in the numbering of the subgraph on `vertices`."""

    graph: Graph
    colour: Ints
    number: int
    vertices: Ints
    events: Sequence[Round | Sampled]
    plan: Plan

    @property
    def bipartite(self) -> bool:
        return bool(self.colour.max() == 1)

    @property
    def name(self) -> str:
        return class_name(self.colour, self.number)

    @property
    def shape(self) -> str:
        return "half-ball" if self.bipartite else "ball"

    @property
    def member(self) -> str:
        return "an absolute retract" if self.colour.max() else "a Helly graph"

    def steps(self) -> Iterator[Picture]:
        earlier = None
        for event in self.events:
            if isinstance(event, Sampled):
                yield self._sample(event)
                if self.plan.on_request and self.number == 0:
                    yield from (self._early_estimates(event, count) for count in event.early)
                yield self._estimates(event)
                continue
            if earlier:
                yield self._round(event, self._what_changed(event, earlier))
            elif self.number == 0 or event.groups == 1:
                yield self._start(event)
            earlier = event

    def summary(self) -> Picture:
        """One step in place of all."""
        last = self.events[-1]
        if isinstance(last, Sampled):
            return self._estimates(last)
        if last.number == 0:
            return self._start(last)
        return self._round(
            last,
            f"For {self.name}, the same refinement leaves one group after {counted(last.number, 'round')}.",
        )

    def periphery(self, decision: Decision) -> Picture:
        graph, name, last = self.graph, self.name, self.events[-1]
        members = np.flatnonzero(self.colour == self.number)
        peripheral, largest = members[decision.peripheral[members]], int(decision.within[members].max())
        marks = [
            *numbers(graph, f"Distance to the farthest vertex of {name}", members, decision.within[members]),
            Rings("Peripheral", peripheral, Tone.RED),
            self._outside(),
        ]
        if isinstance(last, Round):
            marks.append(Rings(f"The last common {self.shape}", self._common(last)[0], Tone.BLUE))
            source = (
                f"Each vertex of {name} now adds {last.number:,} to its distance from that common "
                f"{self.shape}: in an absolute retract, the sum is its distance to the farthest vertex of "
                f"{name}."
            )
        else:
            source = "In an absolute retract the largest of these bounds are very likely exact."
        where = (
            f"in the half square H{self.number}, where that distance is {counted(largest // 2, 'step')}"
            if self.bipartite
            else f"in {name}"
        )
        text = (
            f"{source} The largest value is {largest:,}, at {named(graph, peripheral)}. Such a vertex is "
            f"called peripheral {where}."
        )
        return Picture(f"{sentence(name)}: its peripheral vertices", text, tuple(marks))

    def _start(self, start: Round) -> Picture:
        text = (
            f"To find what is close to all of {self.name}, we grow a {self.shape} around each of its "
            "vertices, by one edge a round. Following each on its own would be too slow, so we follow "
            "groups of vertices. At first each vertex is a group."
        )
        if start.groups == 1:
            text = f"{sentence(self.name)} has a single vertex, so it is one group from the start."
        return Picture(self._title(start), text, (*self._groups(start), self._outside()))

    def _what_changed(self, now: Round, earlier: Round) -> str:
        grown = f"The groups' {self.shape}s have grown to radius {now.number:,}"
        if now.groups == 1:
            return f"{grown}, and the last {earlier.groups:,} groups have met and merged."
        if now.groups == earlier.groups:
            return f"{grown}, but no two groups have met."
        return f"{grown}, and groups that reached the same vertex have merged, starting where most meet."

    def _round(self, now: Round, opening: str) -> Picture:
        graph, name, shape = self.graph, self.name, self.shape
        common, owner = self._common(now)
        marks = [*self._groups(now), self._outside()]
        marks.append(Rings(f"Common {shape}: within {now.number:,} of a whole group", common, Tone.BLUE))
        if now.groups == 1:
            among = " of these three colours" if len(self.vertices) < graph.n else ""
            text = (
                f"{opening} All of {name} lies within distance {now.number:,} of {named(graph, common)}. In "
                f"{self.member}, no other vertex{among} is that close to all of {name}."
            )
            return Picture(self._title(now), text, tuple(marks))
        largest = int(np.argmax(np.bincount(now.group[now.group >= 0])))
        example = "the largest group"
        if now.groups <= MOST_LETTERED:
            marks.append(Badges("The letter of its group", common, np.array(list(ascii_uppercase))[owner]))
            example = f"group {ascii_uppercase[largest]}"
        text = (
            f"{opening} Each group keeps only its common {shape}, which is within distance {now.number:,} of "
            f"all its members: {example} keeps {named(graph, common[owner == largest])}."
        )
        if now.number == 1:
            text += " No two groups keep the same vertex, so a round takes at most one pass over the edges."
        return Picture(self._title(now), text, tuple(marks))

    def _title(self, state: Round) -> str:
        return f"{sentence(self.name)}, round {state.number:,}: {counted(state.groups, 'group')}"

    def _groups(self, state: Round) -> list[Mark]:
        """A colour class fills its vertices, so a group is an outline, or a number where they are many."""
        members, group = self.vertices[state.group >= 0], state.group[state.group >= 0]
        if state.groups > MOST_LETTERED:
            return list(numbers(self.graph, "The number of its group", members, group + 1))
        filled = [one_group(sentence(self.name), self.colour, self.number)] if self.colour.any() else []
        if state.groups == 1:
            return [*filled, Region(f"One group: all of {self.name}", members, GROUP_TONES[0])]
        if state.number == 0:
            return [*filled, *(Region("A group", [member], GROUP_TONES[0]) for member in members.tolist())]
        outlines = [
            Region(f"Group {letter}", members[group == index], tone)
            for index, letter, tone in zip(
                range(state.groups), ascii_uppercase, cycle(GROUP_TONES), strict=False
            )
        ]
        return [*filled, *outlines]

    def _common(self, state: Round) -> tuple[Array, Array]:
        """The vertices of all common balls or half-balls, and the group of each."""
        held = state.region >= 0
        if self.bipartite:
            held &= self.colour == (self.number + state.number) % 2
        return self.vertices[held], state.region[held]

    def _outside(self) -> Mark:
        return all_but(self.graph, self.vertices, label="Left out")

    def _sample(self, event: Sampled) -> Picture:
        name, sample = self.name, self.vertices[event.sample]
        text = (
            f"Each vertex of {name} is drawn with probability {percent(self.plan.probability)}, which gives "
            f"{named(self.graph, sample)}. A search from each finds its distance to the farthest vertex of "
            f"{name}."
        )
        marks = (
            one_group(sentence(name), self.colour, self.number),
            Rings("Sample", sample, Tone.BLUE),
            Badges(f"Distance to the farthest vertex of {name}", sample, event.farthest),
            self._outside(),
        )
        return Picture(f"{sentence(name)}: a random sample", text, marks)

    def _early_estimates(self, event: Sampled, count: int) -> Picture:
        latest, value = self.vertices[event.sample[count - 1]], event.farthest[count - 1]
        text = (
            f"The search from {named(self.graph, latest)} finds all of {self.name} within {value:,}. So a "
            f"vertex at distance d from there has it all within {value:,} + d, and up to d = "
            f"{self.plan.reach:,} it notes that, unless it knows a smaller bound."
        )
        marks = (*self._bounds(event.sample[:count], event.early[count]), Rings("Latest", [latest], Tone.RED))
        return Picture(f"{sentence(self.name)}: search {count:,} of {len(event.sample):,}", text, marks)

    def _estimates(self, event: Sampled) -> Picture:
        text = (
            f"Each vertex of {self.name} adds a sampled vertex's value to its own distance from it, if that "
            f"is at most {self.plan.reach:,}, and keeps the least sum: nothing in {self.name} is farther "
            f"away than that. In {self.member}, the sum is exact for a remote vertex as soon as a sampled "
            "vertex lies on its shortest path towards the centre."
        )
        missed = self.vertices[(self.colour[self.vertices] == self.number) & ~self._reached(event.estimates)]
        marks = (
            *self._bounds(event.sample, event.estimates),
            Rings("No sampled vertex in reach", missed, Tone.PURPLE),
        )
        return Picture(f"{sentence(self.name)}: bounds from the sample", text, marks)

    def _reached(self, estimates: Ints) -> Array:
        is_member = self.colour[self.vertices] == self.number
        return np.asarray(is_member & ((estimates > 0) | (is_member.sum() == 1)))

    def _bounds(self, sample: Ints, estimates: Ints) -> tuple[Mark, ...]:
        reached = self._reached(estimates)
        return (
            *numbers(self.graph, "Upper bound", self.vertices[reached], estimates[reached]),
            Rings("Sample", self.vertices[sample], Tone.BLUE),
            self._outside(),
        )


def class_name(colour: Ints, number: int) -> str:
    if colour.max() == 0:
        return "the graph"
    return f"side {number}" if colour.max() == 1 else f"colour {number + 1}"


def colour_runs(graph: Graph, colour: Ints, events: Sequence[object], plan: Plan) -> list[ColourRun]:
    runs, vertices = [], np.arange(graph.n, dtype=np.int32)
    gathered: list[Round | Sampled] = []
    for event in events:
        if isinstance(event, Triple):
            vertices = event.vertices
        elif isinstance(event, Round | Sampled):
            gathered.append(event)
        elif isinstance(event, Measured):
            runs.append(ColourRun(graph, colour, event.colour, vertices, gathered, plan))
            gathered = []
    return runs

"""The walk-through of the linear-time colouring of an absolute retract."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.colouring import chromatic_number as colouring
from explorer.algorithms.colouring.retracts import Coloured, retract_colouring
from explorer.explain.walkthroughs.captions import colour_groups, named, stops
from explorer.explain.walkthroughs.ending import why_outside
from explorer.figure.marks import Arrows, Badges, Mark, Picture, Region, Rings, Tone, all_but
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

SECONDS_FOR_THE_TRUE_NUMBER = 5.0
GOAL = (
    "We want to give adjacent vertices different colours, with as few colours as possible, in a single pass."
)
RETRACT = (
    "The algorithm is made for absolute retracts: graphs onto which any larger graph can be folded, edges "
    "onto edges, unless it has a shortcut between their vertices or needs more colours. It does not check "
    "that this graph is one."
)


def steps(graph: Graph, seed: int, progress: Progress) -> Iterator[Picture]:
    events: list[object] = []
    retract_colouring(graph, events.append)
    run = events[0]
    assert isinstance(run, Coloured)
    yield Picture("The task", f"{GOAL} {RETRACT}")
    yield clique_step(graph, run)
    yield from _layer_steps(graph, run)
    colours = len(run.clique)
    if run.stuck is None:
        text = (
            f"No edge joins two vertices of one colour, so {counted(colours, 'colour')} "
            f"{'is' if colours == 1 else 'are'} enough. The clique needs as many, so no colouring has fewer: "
            "that least number is the chromatic number."
        )
        marks = (colour_groups(run.colour), Region("The clique", run.clique, Tone.PURPLE))
        yield Picture(
            f"The algorithm gives {counted(colours, 'colour')}, the true chromatic number", text, marks
        )
        return
    yield stuck_step(graph, run)
    best = colouring.colour(graph, SECONDS_FOR_THE_TRUE_NUMBER, progress)
    true = f"{best.colours}" if best.proved else f"between {best.lower_bound} and {best.colours}"
    title = f"The algorithm fails with {colours} colours; the true chromatic number is {true}"
    lead = "It never runs out of colours on an absolute retract"
    text = f"Here is a colouring with {best.colours} colours, found by a slower method. {best.reason}"
    found = Picture("A colouring by another method", text, (colour_groups(best.colour),))
    yield found
    yield why_outside(graph, "chromatic_retract", title, lead, progress) or Picture(
        title, f"{lead}, so this graph is not one.", found.marks
    )


def clique_step(graph: Graph, run: Coloured) -> Picture:
    colours = len(run.clique)
    text = (
        f"Starting from {named(graph, run.clique[:1])}, we collect vertices that are all adjacent to each "
        f"other, a clique, until no more fit: {named(graph, run.clique)}. Each needs a colour of its own. In "
        "an absolute retract, these colours will do for the whole graph."
    )
    marks = (*_coloured_so_far(graph, run, run.clique), Region("The clique", run.clique, Tone.PURPLE))
    return Picture(f"A first clique, of {counted(colours, 'vertex', 'vertices')}", text, marks)


def all_layers_step(graph: Graph, run: Coloured) -> Picture:
    root, done = named(graph, run.clique[:1]), np.flatnonzero(run.colour >= 0)
    text = (
        f"The other vertices are coloured in layers, by their distance from {root}. Each takes a colour that "
        "none of its coloured neighbours has. The walk-through of the colouring shows this layer by layer."
    )
    marks = (*_coloured_so_far(graph, run, done), Badges(f"Distance from {root}", done, run.layer[done]))
    return Picture("Colouring layer by layer", text, marks)


def stuck_step(graph: Graph, run: Coloured) -> Picture:
    assert run.stuck is not None
    around = graph.neighbours(run.stuck)
    around = around[run.colour[around] >= 0]
    blockers = around[np.unique(run.colour[around], return_index=True)[1]]
    text = (
        f"Every colour is taken around {named(graph, run.stuck)}, by "
        f"{named(graph, blockers)}. The algorithm never goes back on a choice, so it stops."
    )
    marks = (
        colour_groups(run.colour),
        Rings("No colour is left", [run.stuck], Tone.RED),
        Arrows("Rules out a colour", [(blocker, run.stuck) for blocker in blockers.tolist()], Tone.RED),
    )
    return Picture(f"Stuck at {named(graph, run.stuck)}", text, marks)


def _layer_steps(graph: Graph, run: Coloured) -> Iterator[Picture]:
    root, colours = named(graph, run.clique[:1]), len(run.clique)
    later = run.order[colours:]
    later = later[run.colour[later] >= 0]
    layers = run.layer[later]
    shown = 0
    for layer in stops(int(layers.max(initial=0))):
        new = later[(layers > shown) & (layers <= layer)]
        title = f"Layer {layer:,}" if layer == shown + 1 else f"Layers {shown + 1:,} to {layer:,}"
        distance = f"{layer:,}" if layer == shown + 1 else f"{shown + 1:,} to {layer:,}"
        shown = layer
        if len(new) == 0:
            continue
        if layer == 1:
            text = (
                f"Next come the other neighbours of {root}: {named(graph, new)}. Those with most neighbours "
                "in the clique go first, as they have the least choice. Each takes the first colour that "
                "none of its coloured neighbours has."
            )
        elif layer == 2:
            text = (
                f"At distance 2 from {root} we colour {named(graph, new)}. Each takes the first colour that "
                "none of its coloured neighbours has, but the starting colour 1 only if no other is free."
            )
        else:
            text = (
                f"At distance {distance} from {root} we colour {named(graph, new)}. A vertex takes the first "
                "colour that none of its coloured neighbours has. In an absolute retract exactly one colour "
                "is free here, so no choice can go wrong."
            )
        done = np.concatenate((run.clique, later[layers <= layer]))
        yield Picture(
            title, text, (*_coloured_so_far(graph, run, done), Rings("Just coloured", new, Tone.RED))
        )


def _coloured_so_far(graph: Graph, run: Coloured, done: Array) -> list[Mark]:
    colours = colour_groups(np.where(graph.mask(done), run.colour, -1))
    return [colours, all_but(graph, done, label="Not coloured yet")]

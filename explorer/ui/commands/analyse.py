"""The Analyse menu."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtWidgets import QMenu

from explorer.algorithms.basic.traversal import shortest_path
from explorer.algorithms.distances import METHODS, by_method, diameter
from explorer.algorithms.retraction.verdicts import SubgraphReport, examine_subgraph
from explorer.explain import retraction
from explorer.explain.highlights import OVERLAYS
from explorer.explain.walkthroughs.captions import numbers
from explorer.figure.marks import Lines, Picture, Rings, Tone, along
from explorer.model.edits.changes import Selection
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers
from explorer.runtime.progress import Progress
from explorer.runtime.words import duration
from explorer.ui.commands import explore, walks, witness
from explorer.ui.dialogs import prompts
from explorer.ui.panels.steps import StepsPage
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import button, label
from explorer.ui.window.actions import has_vertices, selected
from explorer.ui.window.main import MainWindow

RETRACTION = "Retraction"
FOLDING_MILLISECONDS = 3_200


def install(window: MainWindow, menu: QMenu) -> None:
    commands = window.commands
    add = partial(commands.add, menu)
    highlights = menu.addMenu("&Highlight")
    for name, highlight in OVERLAYS.items():
        if name == "descent":
            highlights.addSeparator()
        is_on = partial(_is_highlighted, name)
        commands.add(
            highlights,
            f"show {name}",
            highlight.title,
            partial(_toggle, name),
            checked=is_on,
            tip=highlight.description,
        )
    methods = menu.addMenu("&Diameter by")
    for name, method in METHODS.items():
        commands.add(
            methods,
            f"diameter {name}",
            method.title,
            partial(_diameter, name),
            when=has_vertices,
            tip=method.description,
        )
    methods = menu.addMenu("All eccentricities b&y")
    for name in by_method.ECCENTRICITY_METHODS:
        run = partial(_eccentricities, name)
        commands.add(methods, f"eccentricities {name}", METHODS[name].title, run, when=has_vertices)
    add("compare", "&Compare methods…", _compare, when=has_vertices)
    walks.install(window, menu)
    witness.install(window, menu)
    menu.addSeparator()
    add("ball", "&Ball around the selected vertex…", _ball, "B", when=selected(1, 1))
    for name, text, draw, key in (
        ("interval", "&Interval", retraction.interval_picture, "I"),
        ("slices", "&Slices", retraction.slices_picture, "Shift+I"),
    ):
        add(name, f"{text} between the two selected", partial(_between, draw), key, when=selected(2, 2))
    add("retraction", "Is the selection a &retract?", partial(_examine, False), "T", when=selected(1))
    add(
        "reflexive retraction",
        "Is it a re&flexive retract?",
        partial(_examine, True),
        "Shift+T",
        when=selected(1),
    )
    menu.addSeparator()
    explore.install(window, menu)
    menu.addSeparator()
    commands.add_option(menu, "live", "Analyse after each &edit", True)
    add("analyse", "Analyse &now, without time limits", lambda tab: tab.live.finish(), "F5")
    add("cancel", "C&ancel running work", lambda _: window.status.stop_jobs(), "Ctrl+.")


def _is_highlighted(name: str, tab: GraphTab) -> bool:
    return name in tab.model.document.highlights


def _toggle(name: str, tab: GraphTab) -> None:
    tab.highlighter.switch(name, not _is_highlighted(name, tab))


def _diameter(method: str, tab: GraphTab) -> None:
    graph = tab.model.graph

    def work(progress: Progress) -> Picture:
        started = time.perf_counter()
        found = diameter(graph, method, progress=progress)
        how = f"{METHODS[found.method].title}, {duration(time.perf_counter() - started)}. {found.remark}"
        ends = found.pair or (0, 0)
        if found.value is None:
            return Picture("Infinite diameter", how, (Rings("In different components", ends, Tone.RED),))
        path = Lines("Diametral path", along(shortest_path(graph, *ends)), Tone.ORANGE)
        return Picture(
            f"Diameter {found.value:,}", how, (Rings("Farthest apart", sorted(set(ends)), Tone.RED), path)
        )

    tab.run("picture", "Measuring the diameter", work, tab.presenter.pin)


def _eccentricities(method: str, tab: GraphTab) -> None:
    graph = tab.model.graph

    def work(progress: Progress) -> Picture:
        started = time.perf_counter()
        found = by_method.eccentricities(graph, method, progress)
        how = f"{METHODS[found.method].title}, {duration(time.perf_counter() - started)}. {found.remark}"
        return Picture(
            "All eccentricities", how, numbers(graph, "Eccentricity", np.arange(graph.n), found.values)
        )

    tab.run("picture", "Measuring the eccentricities", work, tab.presenter.pin)


def _ball(tab: GraphTab) -> None:
    graph, centre = tab.model.graph, int(tab.model.selection.vertices[0])

    def show(radius: int) -> None:
        if tab.model.graph is graph:
            draw = partial(retraction.ball_picture, graph, centre, radius)
            tab.run("picture", "Searching", lambda _: draw(), tab.presenter.pin)

    prompts.ask_number(tab, "Ball", "Radius:", 2, (0, max(graph.n, 2)), show)


def _between(draw: Callable[[Graph, int, int], Picture], tab: GraphTab) -> None:
    graph, (u, v) = tab.model.graph, tab.model.selection.vertices.tolist()
    tab.run("picture", "Searching", lambda _: draw(graph, u, v), tab.presenter.pin)


def _examine(reflexive: bool, tab: GraphTab) -> None:
    examine(tab, tab.model.selection.vertices, reflexive)


def examine(tab: GraphTab, vertices: Integers, reflexive: bool) -> None:
    """Asks whether the subgraph on these vertices is isometric, isochromatic and a retract."""
    graph = tab.model.graph

    def work(progress: Progress) -> tuple[SubgraphReport, list[Picture]]:
        report = examine_subgraph(graph, vertices, reflexive, progress=progress)
        return report, retraction.report_pictures(graph, report)

    def show(result: tuple[SubgraphReport, list[Picture]]) -> None:
        image, pictures = result[0].retraction, result[1]
        summary = label("  ·  ".join(picture.title for picture in pictures), "muted")
        extras = [] if image is None else [button("Animate the folding", partial(_fold, tab, image))]
        tab.model.select(Selection())
        page = StepsPage(tab, RETRACTION, pictures, summary, *extras)
        tab.open_page(RETRACTION, page)
        page.setFocus()
        page.slider.setValue(len(pictures) - 1)

    tab.run("picture", "Searching for a retraction", work, show)


def _fold(tab: GraphTab, image: Integers) -> None:
    points = tab.canvas.scene.points
    if tab.canvas.shows_own_graph:
        # There, a pause, and back.
        tab.canvas.animate(
            lambda moment: points + (points[image] - points) * min(1, 1.1 - abs(2.2 * moment - 1.1)),
            FOLDING_MILLISECONDS,
        )


def _compare(tab: GraphTab) -> None:
    from explorer.ui.dialogs.compare import CompareDialog

    prompts.present(CompareDialog(tab))

"""The Build and Generate menus: everything that opens a new graph."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QMenu

from explorer.algorithms.distances import split
from explorer.algorithms.distances.half_squares import half_square
from explorer.algorithms.generators import FAMILIES
from explorer.algorithms.layout import extend_layout
from explorer.algorithms.planar import NotPlanar, PlanarRetract, SizeEstimate, estimate_size, planar_retract
from explorer.algorithms.retraction.hosts import HOSTED_CLASSES, Host, can_host, host
from explorer.explain import planar
from explorer.explain.highlights import shown_properties
from explorer.figure.marks import Picture
from explorer.model.document import Document
from explorer.model.edits import structure
from explorer.model.edits.changes import Selection
from explorer.properties import PROPERTIES, recognise
from explorer.runtime.errors import ExplorerError, check_constructed_size
from explorer.runtime.progress import Progress
from explorer.ui.commands.analyse import examine
from explorer.ui.dialogs import prompts
from explorer.ui.dialogs.gallery import GalleryDialog
from explorer.ui.panels import retract as retract_panel
from explorer.ui.tab import GraphTab
from explorer.ui.window.actions import has_selection, has_vertices
from explorer.ui.window.main import MainWindow

# A larger result is announced before it is built.
MOST_VERTICES_UNANNOUNCED = 20_000


def install(window: MainWindow, menu: QMenu) -> None:
    add = partial(window.commands.add, menu)
    add(
        "retract compact",
        "&Planar absolute retract",
        partial(_retract, window, "compact"),
        "Ctrl+B",
        icon="triangle",
        when=has_vertices,
    )
    add(
        "retract paper",
        "Planar absolute retract, by the p&aper's construction",
        partial(_retract, window, "paper"),
        "Ctrl+Shift+B",
        when=has_vertices,
    )
    hosts = menu.addMenu("A graph that does &not retract onto it")
    for name in HOSTED_CLASSES:
        text = f"As it is not {PROPERTIES[name].noun}"
        window.commands.add(
            hosts, f"host {name}", text, partial(_show_host, window, name), when=partial(_can_be_hosted, name)
        )
    menu.addSeparator()
    add(
        "half squares",
        "&Half squares H0 and H1",
        partial(_half_squares, window),
        when=partial(_is, "bipartite"),
    )
    add("pruned", "Pruned &split graph", partial(_pruned, window), when=partial(_is, "split"))
    add("open induced", "&Induced subgraph of the selection", partial(_induced, window), when=has_selection)


def install_generators(window: MainWindow, menu: QMenu) -> None:
    def show_gallery(family: str | None, _: GraphTab) -> None:
        prompts.present(GalleryDialog(window, window.context, window.files.open_made, family))

    window.commands.add(
        menu, "gallery", "&Gallery of examples…", partial(show_gallery, None), "Ctrl+G", icon="layout-grid"
    )
    menu.addSeparator()
    sections = {
        section: menu.addMenu(section) for section in dict.fromkeys(f.section for f in FAMILIES.values())
    }
    for name, family in FAMILIES.items():
        window.commands.add(
            sections[family.section], f"generate {name}", f"{family.title}…", partial(show_gallery, name)
        )


def _is(name: str, tab: GraphTab) -> bool:
    verdict = tab.live.analysis.verdict(name)
    return tab.model.graph.n > 0 and (verdict is None or verdict.member is not False)


def _can_be_hosted(name: str, tab: GraphTab) -> bool:
    verdict = tab.live.analysis.verdict(name)
    return verdict is not None and can_host(tab.model.graph, verdict)


def offer_host(window: MainWindow) -> None:
    """Beside the certificate of a no, a button that builds the graph which proves it."""
    tab = window.tab
    name = next(iter(shown_properties(tab.model.document.highlights)), None)
    if name is not None and tab.presenter.pinned is None and _can_be_hosted(name, tab):
        tab.offer("Show a graph that does\nnot retract onto it", partial(_show_host, window, name, tab))


def _retract(window: MainWindow, construction: str, tab: GraphTab) -> None:
    graph, positions, title = tab.model.graph, tab.model.document.points, tab.model.title

    def estimate(progress: Progress) -> SizeEstimate | Picture:
        try:
            size = estimate_size(graph, construction, positions, progress=progress)
        except NotPlanar as refusal:
            return replace(
                planar.kuratowski_picture(graph, refusal.kuratowski), title="Not planar, so nothing was built"
            )
        check_constructed_size(size.vertices, exact=size.exact)
        return size

    def build(progress: Progress) -> tuple[PlanarRetract, Document]:
        retract = planar_retract(graph, construction, positions, progress=progress)
        return retract, planar.retract_document(retract, "relaxed", progress=progress)

    def show(built: tuple[PlanarRetract, Document]) -> None:
        new = window.add_tab(built[1], f"Retract of {title}")
        new.open_page(retract_panel.TITLE, retract_panel.RetractPage(new, built[0]))
        if built[0].graph.n == graph.n:
            window.context.tell("The graph is a planar absolute retract already, so nothing was added.")

    def start() -> None:
        window.context.jobs.start(tab.model, "build", "Building the retract", build, show)

    def decide(size: SizeEstimate | Picture) -> None:
        if isinstance(size, Picture):
            tab.presenter.pin(size)
        elif size.vertices <= MOST_VERTICES_UNANNOUNCED:
            start()
        else:
            text = (
                f"The result will have {'' if size.exact else 'about '}{size.vertices:,} vertices. Build it?"
            )
            prompts.ask(
                window, "Planar absolute retract", text, ("Build", prompts.ACCEPT, start), prompts.CANCEL
            )

    tab.run("build", "Checking planarity", estimate, decide)


def _show_host(window: MainWindow, name: str, tab: GraphTab) -> None:
    document, title = tab.model.document, tab.model.title
    graph = document.graph

    def work(progress: Progress) -> tuple[Host, Document]:
        built = host(graph, recognise(graph, name, progress=progress), progress=progress)
        positions = extend_layout(built.graph, document.points, progress=progress)
        return built, Document.of(built.graph, positions, marked=np.arange(graph.n))

    def show(result: tuple[Host, Document]) -> None:
        new = window.add_tab(result[1], f"Host of {title}")
        new.presenter.pin(Picture("A graph that does not retract onto the input", result[0].text))
        new.offer("Search for a retraction", partial(examine, new, np.arange(graph.n), result[0].reflexive))

    tab.run("build", "Building a host", work, show)


def _half_squares(window: MainWindow, tab: GraphTab) -> None:
    document, title = tab.model.document, tab.model.title

    def work(progress: Progress) -> list[Document]:
        halves = (half_square(document.graph, side, progress=progress) for side in (0, 1))
        return [Document.of(graph, document.points[vertices]) for graph, vertices in halves]

    def show(halves: list[Document]) -> None:
        for side, half in enumerate(halves):
            window.add_tab(half, f"H{side} of {title}")

    tab.run("build", "Building the half squares", work, show)


def _pruned(window: MainWindow, tab: GraphTab) -> None:
    document = tab.model.document

    def make(_: Progress) -> Document:
        kept = split.prune(document.graph)
        if not len(kept):
            raise ExplorerError("The pruning removes every vertex, so no two vertices are at distance 3.")
        return structure.extract(document, Selection.of(kept))

    window.files.open_made(make, f"Pruned {tab.model.title}")


def _induced(window: MainWindow, tab: GraphTab) -> None:
    document, selection = tab.model.document, tab.model.selection
    window.files.open_made(lambda _: structure.extract(document, selection), f"Part of {tab.model.title}")

"""The Build and Generate menus: everything that opens a new graph."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QMenu

from explorer.algorithms.distances import split
from explorer.algorithms.distances.half_squares import half_square
from explorer.algorithms.distances.strongly_chordal import incidence_graph
from explorer.algorithms.generators import FAMILIES
from explorer.algorithms.hulls import HULLS, Hull
from explorer.algorithms.layout import extend_layout
from explorer.algorithms.planar import NotPlanar, SizeEstimate, estimate_size
from explorer.algorithms.retraction.hosts import HOSTED_CLASSES, Host, calls_for_host, host
from explorer.explain import disjoint_sets, planar
from explorer.explain.constructions import CLASS_OF, Built, built_document, construct
from explorer.explain.disjoint_sets import Sets
from explorer.explain.highlights import shown_properties
from explorer.explain.incidence import incidence_document, incidence_picture
from explorer.figure.marks import Picture
from explorer.model.document import Document
from explorer.model.edits import structure
from explorer.model.edits.changes import Selection
from explorer.properties import PROPERTIES, recognise
from explorer.runtime.errors import ExplorerError, check_constructed_size
from explorer.runtime.progress import Progress
from explorer.ui.commands.analyse import examine
from explorer.ui.commands.walks import show_steps
from explorer.ui.dialogs import prompts
from explorer.ui.dialogs.families import FamiliesDialog
from explorer.ui.dialogs.gallery import GalleryDialog
from explorer.ui.panels.origin import has_origin, open_panel, restore_panel
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import button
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
    for name, text in (
        ("helly", "He&lly hull"),
        ("bipartite", "&Bipartite hull"),
        ("chromatic", "k-&chromatic hull"),
    ):
        rule = " and keeps the colouring of the analysis" if name == "chromatic" else ""
        tip = f"The smallest graph around this one that is {PROPERTIES[CLASS_OF[name]].noun}{rule}."
        add(f"hull {name}", text, partial(_build, window, name), when=partial(_can_be_built, name), tip=tip)
    add("origin", "Show ho&w it was built", restore_panel, when=has_origin)
    menu.addSeparator()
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
    add("incidence", "Clique-&vertex incidence graph", partial(_incidence, window), when=has_vertices)
    add("families", "Split graph from two &families of sets…", partial(_ask_for_families, window))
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
    return verdict is not None and calls_for_host(verdict) and _is("connected", tab)


def _can_be_built(name: str, tab: GraphTab) -> bool:
    """Unless the analysis has shown that the graph is no input for this construction."""
    if name not in HULLS:
        return _is("planar", tab)
    bipartite = tab.live.analysis.verdict("bipartite")
    fits = name == "helly" or bipartite is None or bipartite.member is not (name == "chromatic")
    return fits and _is("connected", tab)


def offer_host(window: MainWindow) -> None:
    """Beside the certificate of a no, buttons for the graph that proves it and for one that mends it."""
    tab = window.tab
    shown = next(iter(shown_properties(tab.model.document.highlights)), None)
    if shown is None or tab.presenter.pinned is not None or not PROPERTIES[shown].is_class:
        return
    if (verdict := tab.live.analysis.verdict(shown)) is None or verdict.member is not False:
        return
    name = next((name for name, reached in CLASS_OF.items() if reached == shown), None)
    if name in ("bipartite", "chromatic") and not _can_be_built(name, tab):
        name = "chromatic" if name == "bipartite" else "bipartite"
    if name is not None and _can_be_built(name, tab):
        text = f"Build the {HULLS[name]}" if name in HULLS else "Build a planar retract around it"
        tab.offer(text, partial(_build if name in HULLS else _retract, window, name, tab))
    if _can_be_hosted(shown, tab):
        tab.offer("Show a graph that does not retract onto it", partial(_show_host, window, shown, tab))


def _build(window: MainWindow, name: str, tab: GraphTab) -> None:
    source, title = tab.model.document, tab.model.title
    shown = tab.live.analysis.results.get("colouring")

    def work(progress: Progress) -> tuple[Built, Document]:
        built = construct(name, source, None if shown is None else shown.colour, progress)
        return built, built_document(built, source, progress=progress)

    def show(result: tuple[Built, Document]) -> None:
        built, document = result
        kind = built.title if isinstance(built, Hull) else "Retract"
        open_panel(window.add_tab(document, f"{kind} of {title}"), built)
        if built.graph.n == source.graph.n:
            noun = PROPERTIES[CLASS_OF[name]].noun
            window.context.tell(f"The graph is {noun} already, so nothing was added.")

    window.context.jobs.start(tab.model, "build", f"Building the {HULLS.get(name, 'retract')}", work, show)


def _retract(window: MainWindow, construction: str, tab: GraphTab) -> None:
    graph, positions = tab.model.graph, tab.model.document.points
    start = partial(_build, window, construction, tab)

    def estimate(progress: Progress) -> SizeEstimate | Picture:
        try:
            size = estimate_size(graph, construction, positions, progress=progress)
        except NotPlanar as refusal:
            return replace(
                planar.kuratowski_picture(graph, refusal.kuratowski), title="Not planar, so nothing was built"
            )
        check_constructed_size(size.vertices, exact=size.exact)
        return size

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
        return built, document.carried_into(Document.of(built.graph, positions, marked=np.arange(graph.n)))

    def show(result: tuple[Host, Document]) -> None:
        new = window.add_tab(result[1], f"Host of {title}")
        new.presenter.pin(Picture("A graph that does not retract onto the input", result[0].text))
        new.offer("Search for a retraction", partial(examine, new, np.arange(graph.n), result[0].reflexive))

    tab.run("build", "Building a host", work, show)


def _half_squares(window: MainWindow, tab: GraphTab) -> None:
    document, title = tab.model.document, tab.model.title

    def work(progress: Progress) -> list[Document]:
        halves = (half_square(document.graph, side, progress=progress) for side in (0, 1))
        return [document.onto(graph, vertices) for graph, vertices in halves]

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


def _incidence(window: MainWindow, tab: GraphTab) -> None:
    source, title = tab.model.document, tab.model.title

    def work(progress: Progress) -> tuple[Document, Picture]:
        graph = incidence_graph(source.graph, progress)
        return incidence_document(source, graph, progress), incidence_picture(source.graph, graph, progress)

    def show(result: tuple[Document, Picture]) -> None:
        window.add_tab(result[0], f"Cliques of {title}").presenter.pin(result[1])

    tab.run("build", "Listing the maximal cliques", work, show)


def _ask_for_families(window: MainWindow, _: GraphTab) -> None:
    def show(result: tuple[Document, list[Picture]]) -> None:
        new = window.add_tab(result[0], "Two families of sets")
        retract = button("Open the retract", partial(_pruned, window, new))
        show_steps(new, "Why split retracts are hard", result[1], retract)

    def build(first: Sets, second: Sets, further: list[str]) -> None:
        def work(progress: Progress) -> tuple[Document, list[Picture]]:
            built = disjoint_sets.reduction(first, second, further)
            return built.document, disjoint_sets.steps(built, progress)

        window.context.jobs.start(window, "families", "Building the split graph", work, show)

    prompts.present(FamiliesDialog(window, window.context, build))


def _induced(window: MainWindow, tab: GraphTab) -> None:
    document, selection = tab.model.document, tab.model.selection
    window.files.open_made(lambda _: structure.extract(document, selection), f"Part of {tab.model.title}")

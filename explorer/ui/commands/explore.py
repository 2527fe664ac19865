"""The entries of the Analyse menu that look beyond one graph."""

from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu

from explorer.algorithms.classes.free_of import NAMED
from explorer.algorithms.layout.placing import laid_out
from explorer.explain import comparisons
from explorer.explain.highlights import highlight_of
from explorer.figure.marks import Picture
from explorer.formats.edge_tables import spreadsheet_cell
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES
from explorer.query.patterns import free_of, pattern
from explorer.runtime.arrays import Integers
from explorer.runtime.progress import Progress
from explorer.ui.dialogs import prompts
from explorer.ui.panels import inclusions
from explorer.ui.panels.search import SearchPage
from explorer.ui.tab import GraphTab, blank_document
from explorer.ui.window.main import MainWindow

SEARCH = "Search"


def install(window: MainWindow, menu: QMenu) -> None:
    add = partial(window.commands.add, menu)
    add("inclusions", "Diagram of &the classes", partial(_ask_for_diagram, window))
    add("free of", "Is it free &of a subgraph?…", partial(_ask_free_of, window))
    add("isomorphic", "Is it iso&morphic to another tab?…", partial(_ask_isomorphic, window))
    add("search", "Search all small &graphs", lambda _: _open_search(window), "Ctrl+Shift+F")
    window.panel.properties.command_requested.connect(lambda name: window.commands.named[name].trigger())


def _open_search(window: MainWindow) -> None:
    tab = window.add_tab(blank_document(), SEARCH)
    page = SearchPage(tab, window.move_on, window.open_graphs)
    tab.open_page(SEARCH, page, 340)
    page.expression.setFocus()


def _ask_for_diagram(window: MainWindow, tab: GraphTab) -> None:
    if tab.presenter.picture.title:
        tab.presenter.dismiss()
    _show_diagram(window, tab)


def _show_diagram(window: MainWindow, tab: GraphTab, marked: inclusions.Inclusion | None = None) -> None:
    page = inclusions.InclusionsPage(tab, partial(_separate, window, tab))
    page.diagram.marked = marked
    tab.open_page(inclusions.TITLE, page, inclusions.HEIGHT)


def _separate(window: MainWindow, tab: GraphTab, inclusion: inclusions.Inclusion) -> None:
    inner, outer = (PROPERTIES[name] for name in inclusion)

    def work(progress: Progress) -> Document:
        graph = comparisons.separating_graph(*inclusion, progress)
        return laid_out(Document(graph, highlights=(highlight_of(inner),)), progress=progress)

    def show(document: Document) -> None:
        _show_diagram(window, window.add_tab(document, f"{outer.title}, not {inner.noun}"), inclusion)

    tab.context.jobs.start(tab.model, "separate", "Searching for a smallest graph", work, show)


def _other_titles(window: MainWindow, tab: GraphTab) -> list[str]:
    return [title for title, each in zip(window.open_graphs(), window.tabs, strict=True) if each is not tab]


def _ask_free_of(window: MainWindow, tab: GraphTab) -> None:
    def look(name: str) -> None:
        graph, graphs = tab.model.graph, window.open_graphs()

        def work(progress: Progress) -> Picture:
            word = name if name in graphs else name.strip().strip("\"'")
            forbidden = pattern(word, graphs, quoted=word != name.strip())
            return comparisons.free_of_picture(graph, free_of(word, forbidden), progress)

        tab.run("picture", "Searching for a copy", work, tab.presenter.pin)

    question = "Which induced subgraph? Another tab, a name such as P5 or K2,3, or graph6:"
    prompts.ask_which(tab, "Free of", question, [*_other_titles(window, tab), *sorted(NAMED)], True, look)


def _ask_isomorphic(window: MainWindow, tab: GraphTab) -> None:
    documents = dict(zip(window.open_graphs(), (each.model.document for each in window.tabs), strict=True))

    def compare(title: str) -> None:
        graph, other = tab.model.graph, documents[title]

        def work(progress: Progress) -> tuple[Picture, Integers | None, str]:
            picture, image = comparisons.isomorphism_picture(graph, other.graph, title, progress)
            return picture, image, "" if image is None else _map_text(graph, other.graph, image)

        def show(result: tuple[Picture, Integers | None, str]) -> None:
            picture, image, text = result
            tab.presenter.pin(picture)
            if image is not None:
                tab.offer("Draw it alike", partial(tab.move_smoothly, other.points[image], "Draw alike"))
                tab.offer("Copy the map", partial(QGuiApplication.clipboard().setText, text))

        tab.run("picture", "Searching for an isomorphism", work, show)

    if not (titles := _other_titles(window, tab)):
        tab.context.tell("Open the other graph in a second tab, and ask again.")
    elif len(titles) == 1:
        compare(titles[0])
    else:
        prompts.ask_which(tab, "Isomorphism", "Compare this graph with:", titles, False, compare)


def _map_text(graph: Graph, other: Graph, image: Integers) -> str:
    """Two columns, to be pasted into a spreadsheet."""
    pairs = zip(graph.names, map(other.name, image.tolist()), strict=True)
    return "".join("\t".join(map(spreadsheet_cell, pair)) + "\n" for pair in pairs)

"""The Edit menu."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from explorer.model.document import Document
from explorer.model.edits import structure
from explorer.model.edits.changes import Edit, Selection
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Longs
from explorer.ui.canvas.following import follower
from explorer.ui.commands import clipboard
from explorer.ui.dialogs import prompts
from explorer.ui.panels import find
from explorer.ui.panels.steps import StepsPage
from explorer.ui.tab import GraphTab
from explorer.ui.window.actions import editing, has_edges_chosen, has_selection, has_vertices, selected
from explorer.ui.window.main import MainWindow

Key = QKeySequence.StandardKey
# The complement or a clique on more vertices has too many edges to make between two frames.
MOST_VERTICES_SQUARED_AT_ONCE = 200


def install(window: MainWindow, menu: QMenu) -> None:
    add = partial(window.commands.add, menu)
    add(
        "undo",
        "&Undo",
        lambda tab: tab.model.undo(_following(tab)),
        Key.Undo,
        icon="undo-2",
        when=lambda tab: tab.model.history.next_undo,
        title=lambda tab: _naming("&Undo", tab.model.history.next_undo),
    )
    add(
        "redo",
        "&Redo",
        lambda tab: tab.model.redo(_following(tab)),
        Key.Redo,
        "Ctrl+Shift+Z",
        "Ctrl+Y",
        icon="redo-2",
        when=lambda tab: tab.model.history.next_redo,
        title=lambda tab: _naming("&Redo", tab.model.history.next_redo),
    )
    menu.addSeparator()
    add("cut", "Cu&t", clipboard.cut, Key.Cut, when=has_selection)
    add("copy", "&Copy", clipboard.copy, Key.Copy, when=has_vertices)
    add("paste", "&Paste", partial(clipboard.paste, window), Key.Paste)
    add("duplicate", "Dup&licate", clipboard.duplicate, "Ctrl+D", when=has_selection)
    add(
        "delete", "&Delete", editing(structure.delete), "Del", "Backspace", icon="trash-2", when=has_selection
    )
    menu.addSeparator()
    add("add vertex", "Add &vertex", _add_vertex, "N", "Ins")
    add_joined = partial(_add_vertex, joined=True)
    add("add neighbour", "Add vertex joined to the select&ion", add_joined, "Shift+N", when=selected(1))
    add("rename", "Rena&me…", _rename, "Shift+F2", when=selected(1, 1))
    for shape, text, key in (
        ("path", "p&ath", "J"),
        ("cycle", "c&ycle", "Shift+J"),
        ("clique", "cli&que", "K"),
    ):
        add(f"join {shape}", f"Join as a {text}", partial(_join, shape), key, when=selected(2))
    add("subdivide", "Su&bdivide", editing(structure.subdivide), "S", when=has_edges_chosen)
    add("contract", "C&ontract", editing(structure.contract), "C", when=has_edges_chosen)
    add("complement", "Compleme&nt", _complement, when=has_vertices)
    add("induced", "&Keep the induced subgraph", editing(structure.keep_induced), when=selected(1))
    menu.addSeparator()
    _install_selecting(window, menu.addMenu("&Select"))
    add("find", "&Find vertices…", _find, Key.Find, icon="search", when=has_vertices)


def _install_selecting(window: MainWindow, menu: QMenu) -> None:
    add = partial(window.commands.add, menu)

    def choosing(choose: Callable[[Graph, Bools], Longs]) -> Callable[[GraphTab], None]:
        return lambda tab: tab.model.select(
            Selection.of(choose(tab.model.graph, tab.model.graph.mask(tab.model.selection.vertices)))
        )

    add("select all", "Select &all", _select_all, Key.SelectAll, when=has_vertices)
    add("select none", "&None", lambda tab: tab.model.select(Selection()), "Ctrl+Shift+A", when=has_selection)
    add("invert", "&Invert", choosing(lambda _, chosen: np.flatnonzero(~chosen)), "Ctrl+I", when=has_vertices)
    add("grow", "Add the neigh&bours", choosing(_with_neighbours), "G", when=selected(1))
    add("select edges", "The &edges among the selected vertices", _select_edges, "Shift+E", when=selected(2))
    add("next vertex", "Ne&xt vertex", partial(_step, 1), "]", when=has_vertices)
    add("previous vertex", "&Previous vertex", partial(_step, -1), "[", when=has_vertices)
    add("next step", "Next s&tep, or else vertex", partial(_turn_page, 1), "PgDown", when=has_vertices)
    add("previous step", "Previous step, &or else vertex", partial(_turn_page, -1), "PgUp", when=has_vertices)


def _naming(verb: str, edit: Edit | None) -> str:
    return verb if edit is None else f"{verb}: {edit.title}"


def _following(tab: GraphTab) -> Callable[[], None]:
    return partial(tab.presenter.when_shown, follower(tab.canvas))


def _add_vertex(tab: GraphTab, joined: bool = False) -> None:
    joined_to = tuple(tab.model.selection.vertices.tolist()) if joined else ()
    tab.canvas.add_vertex(tab.canvas.take_point(), joined_to, _following(tab))


def _rename(tab: GraphTab) -> None:
    name = tab.model.graph.name(int(tab.model.selection.vertices[0]))

    def rename(new_name: str, document: Document, _: Selection) -> Edit | None:
        # An edit that was still being applied may have renumbered the vertex, or deleted it.
        vertex = document.graph.index.get(name)
        return None if vertex is None else structure.rename(document, vertex, new_name)

    prompts.ask_text(
        tab, "Rename", "The name of the vertex:", name, lambda text: tab.model.edit(partial(rename, text))
    )


def _join(shape: str, tab: GraphTab) -> None:
    heavy = shape == "clique" and len(tab.model.selection.vertices) > MOST_VERTICES_SQUARED_AT_ONCE
    tab.model.edit(partial(structure.join, shape=shape), heavy=heavy)


def _complement(tab: GraphTab) -> None:
    tab.model.edit(structure.complement, heavy=tab.model.graph.n > MOST_VERTICES_SQUARED_AT_ONCE)


def _with_neighbours(graph: Graph, chosen: Bools) -> Longs:
    return np.flatnonzero(chosen | graph.mask(graph.indices[np.repeat(chosen, graph.degrees)]))


def _select_all(tab: GraphTab) -> None:
    document = tab.model.document
    tab.model.select(Selection(np.arange(document.graph.n), texts=tuple(range(len(document.texts)))))


def _select_edges(tab: GraphTab) -> None:
    tab.model.select(Selection.of(edges=tab.model.selection.edge_rows(tab.model.graph)))


def _step(direction: int, tab: GraphTab) -> None:
    chosen = tab.model.selection.vertices
    tab.show_vertices(
        [(int(chosen[-1]) + direction if len(chosen) else min(direction, 0)) % tab.model.graph.n]
    )


def _turn_page(direction: int, tab: GraphTab) -> None:
    """The keys that a lecturer's remote control sends."""
    if isinstance(page := tab.presenter.pinned_by, StepsPage):
        page.step(direction)
    else:
        _step(direction, tab)


def _find(tab: GraphTab) -> None:
    page = tab.pages.get(find.TITLE)
    if not isinstance(page, find.FindPage):
        tab.open_page(find.TITLE, page := find.FindPage(tab), 210)
    tab.drawer.setCurrentWidget(page)
    page.setFocus()
    page.text.selectAll()

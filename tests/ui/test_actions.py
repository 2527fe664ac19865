from collections import Counter

import networkx as nx
import pytest
from PySide6.QtWidgets import QMenu

from explorer.model.edits.changes import Selection
from tests.ui.driver import drawn

GRAPHS = {
    "empty": nx.empty_graph(0),
    "small": nx.cycle_graph(6),
    "disconnected": nx.disjoint_union_all([nx.complete_graph(3), nx.path_graph(2), nx.empty_graph(1)]),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_every_action_runs_without_a_fault(app, name):
    document, ran = drawn(GRAPHS[name]), set()
    n = document.graph.n
    app.window.add_tab(document, name)
    tab, actions = app.tab, app.window.commands.named
    for key, action in actions.items():
        if key.startswith(("quit", "close")):
            continue
        if tab.model.document != document:
            tab.model.start_over(document, name)
        app.settle()
        for count in (2, 1, 3):
            tab.model.select(Selection.of(range(min(count, n))))
            if action.isEnabled():
                action.trigger()
                ran.add(key)
                break
        if not key.startswith("generate"):
            app.settle()
        for dialog in app.dialogs():
            dialog.reject()
        for other in app.window.tabs:
            if other is not tab:
                app.window.close_tab(other)
        app.window.show_tab(tab)
        tab.canvas.repaint()
    app.forgive_refusals()
    never = {key.split()[0] for key in actions.keys() - ran}
    if name == "small":
        assert never <= {
            "quit",
            "close",
            "undo",
            "redo",
            "host",
            "hull",
            "origin",
            "pruned",
            "annotate",
            "witness",
            "region",
            "reopen",
        }
    assert len(ran) > 60


def test_no_shortcut_is_taken_twice(app):
    keys = Counter(
        key.toString() for action in app.window.commands.named.values() for key in action.shortcuts()
    )
    assert [key for key, uses in keys.items() if uses > 1] == []


def test_no_menu_has_two_entries_with_one_mnemonic(app):
    for menu in [app.window.menuBar(), *app.window.findChildren(QMenu)]:
        texts = [action.text() for action in menu.actions() if "&" in action.text()]
        letters = Counter(text[text.index("&") + 1].lower() for text in texts)
        assert [letter for letter, uses in letters.items() if uses > 1] == [], texts

"""The Arrange menu: layouts, and moving the selection as a whole."""

from functools import partial

from PySide6.QtWidgets import QMenu

from explorer.algorithms.layout import LAYOUTS
from explorer.algorithms.layout.auto import another_drawing
from explorer.algorithms.layout.placing import laid_out
from explorer.model.document import Document
from explorer.model.edits import appearance
from explorer.ui.dialogs import prompts
from explorer.ui.panels.data_bar import ask_placing
from explorer.ui.tab import GraphTab
from explorer.ui.window.actions import editing, has_vertices, selected
from explorer.ui.window.main import MainWindow

LAYOUT_MENU = "layout"
ARRANGEMENTS = (
    (
        ("Align in a &row", appearance.aligned(1), "", 2),
        ("Align in a &column", appearance.aligned(0), "", 2),
        ("Space evenly &across", appearance.distributed(0), "", 3),
        ("Space evenly &down", appearance.distributed(1), "", 3),
        ("Put &on a circle", appearance.on_a_circle, "", 3),
    ),
    (
        ("Rotate r&ight by 15°", appearance.rotated(15), "R", 0),
        ("Rotate le&ft by 15°", appearance.rotated(-15), "Shift+R", 0),
        ("Rotate by a &quarter turn", appearance.rotated(90), "Ctrl+R", 0),
        ("Flip left &to right", appearance.flipped(0), "", 0),
        ("Flip top to &bottom", appearance.flipped(1), "", 0),
        ("&Move onto the grid", appearance.snapped, "", 0),
    ),
)


def install(window: MainWindow, menu: QMenu) -> None:
    commands = window.commands
    layouts = menu.addMenu("&Layout")
    layouts.setObjectName(LAYOUT_MENU)
    for number, (name, described) in enumerate(LAYOUTS.items()):
        commands.add(
            layouts,
            f"layout {name}",
            described.title,
            partial(_lay_out, name),
            f"Ctrl+{number or len(LAYOUTS)}",
            icon="waypoints" if name == "auto" else "",
            when=has_vertices,
            tip=f"Layout: {described.description}",
        )
    layouts.addSeparator()
    commands.add(
        layouts,
        "another drawing",
        "&Another drawing",
        _draw_another,
        "Ctrl+J",
        when=has_vertices,
        tip="Step through the other good drawings of this graph",
    )
    commands.add(layouts, "layout seed", "Stress, with another &seed…", _lay_out_anew, when=has_vertices)
    commands.add(layouts, "place by", "Place by two &columns…", ask_placing, when=has_vertices)
    for group in ARRANGEMENTS:
        menu.addSeparator()
        for text, arrangement, key, least in group:
            title = text.replace("&", "")
            run = editing(partial(appearance.arrange, title=title, arrangement=arrangement))
            commands.add(menu, title.lower(), text, run, key, when=selected(least) if least else has_vertices)
    commands.add_option(menu, "grid", "Snap to the &grid", False, "Ctrl+'")


def _lay_out(name: str, tab: GraphTab, seed: int = 0) -> None:
    document, chosen = tab.model.document, tab.model.selection.vertices
    root = int(chosen[0]) if len(chosen) else None

    def show(result: Document) -> None:
        if result is document:
            tab.context.tell("No edges cross in this drawing, so it stays as it is.")
        else:
            tab.move_smoothly(result.points, "Layout")

    tab.run("layout", "Laying out", lambda progress: laid_out(document, name, seed, progress, root), show)


def _draw_another(tab: GraphTab) -> None:
    work = partial(another_drawing, tab.model.graph, tab.model.document.points)
    tab.run("layout", "Laying out", work, lambda positions: tab.move_smoothly(positions, "Another drawing"))


def _lay_out_anew(tab: GraphTab) -> None:
    prompts.ask_number(
        tab,
        "Stress layout",
        "The same seed gives the same drawing:",
        1,
        (0, 2**31 - 1),
        partial(_lay_out, "stress", tab),
    )

"""The Arrange menu: layouts, moving the selection as a whole, and style."""

from functools import partial
from typing import Any

from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QMenu

from explorer.algorithms.layout import LAYOUTS, layout
from explorer.figure.backends.painter import qt_colour
from explorer.figure.palette import LIGHT
from explorer.model import style
from explorer.model.edits import appearance
from explorer.ui.dialogs import prompts
from explorer.ui.tab import GraphTab
from explorer.ui.window.actions import Condition, editing, has_selection, has_vertices, selected
from explorer.ui.window.main import MainWindow

LAYOUT_MENU, STYLE_MENU = "layout", "style"
COLOURS = dict(
    zip(("Sky", "Orange", "Green", "Pink", "Yellow", "Blue", "Red", "Grey"), LIGHT.groups, strict=True)
)
SIZES = {"Small": 0.65, "Normal": 1.0, "Large": 1.5, "Huge": 2.2}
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
    for number, (name, described) in enumerate(LAYOUTS.items(), 1):
        commands.add(
            layouts,
            f"layout {name}",
            described.title,
            partial(_lay_out, name),
            f"Ctrl+{number}",
            icon="waypoints" if name == "stress" else "",
            when=has_vertices,
            tip=f"Layout: {described.description}",
        )
    layouts.addSeparator()
    commands.add(layouts, "layout seed", "Stress, with another &seed…", _lay_out_anew, when=has_vertices)
    for group in ARRANGEMENTS:
        menu.addSeparator()
        for text, arrangement, key, least in group:
            title = text.replace("&", "")
            run = editing(partial(appearance.arrange, title=title, arrangement=arrangement))
            commands.add(menu, title.lower(), text, run, key, when=selected(least) if least else has_vertices)
    commands.add_option(menu, "grid", "Snap to the &grid", False, "Ctrl+'")
    menu.addSeparator()
    _install_style(window, menu, "&Vertex style", (style.COLOUR, style.SHAPE, style.SIZE), selected(1))
    _install_style(window, menu, "&Edge style", (style.EDGE_COLOUR, style.DASH, style.WIDTH), has_selection)


def _install_style(
    window: MainWindow,
    parent: QMenu,
    title: str,
    columns: tuple[style.Colour, style.Choice, style.Number],
    when: Condition,
) -> None:
    (colour, form, size), styles = columns, parent.addMenu(title)
    styles.setObjectName(STYLE_MENU)

    def restyle(column: style.Style[Any], value: float, tab: GraphTab) -> None:
        tab.model.edit(lambda document, selection: appearance.restyle(document, selection, column, value))

    def other_colour(tab: GraphTab) -> None:
        prompts.ask_colour(tab, lambda chosen: restyle(colour, chosen, tab))

    for column, values in (
        (colour, {"Default": style.THEME_COLOUR, **COLOURS}),
        (form, {name.capitalize(): index for index, name in enumerate(form.words)}),
        (size, SIZES),
    ):
        menu = styles.addMenu("Si&ze" if column is size else f"&{column.name.capitalize()}")
        for text, value in values.items():
            key = f"{column.of} {column.name} {text.lower()}"
            action = window.commands.add(menu, key, text, partial(restyle, column, value), when=when)
            if column is colour and value != style.THEME_COLOUR:
                swatch = QPixmap(14, 14)
                swatch.fill(qt_colour(int(value)))
                action.setIcon(swatch)
        if column is colour:
            window.commands.add(menu, f"{column.of} colour other", "Other…", other_colour, when=when)


def _lay_out(name: str, tab: GraphTab, seed: int = 0) -> None:
    graph, chosen = tab.model.graph, tab.model.selection.vertices
    root = int(chosen[0]) if len(chosen) else None
    tab.run(
        "layout",
        "Laying out",
        lambda progress: layout(graph, name, seed, root, progress=progress),
        lambda positions: tab.move_smoothly(positions, "Layout"),
    )


def _lay_out_anew(tab: GraphTab) -> None:
    prompts.ask_number(
        tab,
        "Stress layout",
        "The same seed gives the same drawing:",
        1,
        (0, 2**31 - 1),
        partial(_lay_out, "stress", tab),
    )

"""The Figure menu: labels, annotations and style."""

from dataclasses import asdict
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu

from explorer.explain.annotating import annotated
from explorer.model import style
from explorer.model.columns import Column
from explorer.model.document import Document
from explorer.model.edits import annotating, appearance, labelling, styling
from explorer.model.edits.changes import Edit, Selection, Setting
from explorer.ui.dialogs import prompts
from explorer.ui.dialogs.labelling import LabelDialog
from explorer.ui.panels.swatches import COLOURS, VALUES, sample
from explorer.ui.tab import GraphTab
from explorer.ui.window.actions import (
    Condition,
    editing,
    has_edges_chosen,
    has_selection,
    has_vertices,
    selected,
)
from explorer.ui.window.main import MainWindow

STYLE_MENU = "style"
BEND_STEP = 15
DOTS = {"Across": "⋯", "Down": "⋮", "Falling": "⋱", "Rising": "⋰"}
STEPS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}


def install(window: MainWindow, menu: QMenu) -> None:
    add, dock = partial(window.commands.add, menu), window.style_dock
    add(
        "inspector",
        "&Style panel",
        lambda _: dock.setVisible(dock.isHidden()),
        "F8",
        icon="palette",
        checked=lambda _: not dock.isHidden(),
    )
    presets = menu.addMenu("&Preset")
    for name, preset in styling.PRESETS.items():
        run = editing(partial(styling.restyle_figure, **asdict(preset)))
        window.commands.add(presets, f"preset {name.lower()}", f"{name}: {styling.describe(preset)}", run)
    add(
        "maths",
        "Typeset &mathematics",
        editing(styling.switch_maths),
        checked=lambda tab: tab.model.document.maths,
    )
    menu.addSeparator()
    add(
        "edit label",
        "E&dit the label",
        _edit_label,
        "F2",
        when=lambda tab: tab.canvas.editable and tab.model.selection.only,
    )
    add(
        "label in order",
        "Label in &order…",
        lambda tab: prompts.present(LabelDialog(tab)),
        "Ctrl+L",
        when=has_vertices,
    )
    _install_sides(window, menu.addMenu("Mo&ve labels"))
    menu.addSeparator()
    add(
        "add region",
        "Add a &region round the selection",
        _add_region,
        "U",
        when=_has_members,
    )
    add(
        "region members",
        "Put vertices &into the region, or take them out",
        editing(labelling.change_members),
        "Shift+U",
        when=lambda tab: len(tab.model.selection.regions) == 1 and len(tab.model.selection.vertices),
        tip="Select the region, and with Shift the vertices",
    )
    add("add text", "Add a &text", _add_text, "X", when=lambda tab: tab.canvas.editable)
    dots = menu.addMenu("Add dots")
    for name, formula in DOTS.items():
        window.commands.add(
            dots,
            f"dots {name.lower()}",
            f"&{name}",
            partial(_add_dots, formula),
            when=lambda tab: tab.canvas.editable,
        )
    add(
        "annotate",
        "Turn &highlights into annotations",
        partial(_annotate, window),
        "Ctrl+Shift+H",
        when=lambda tab: tab.presenter.picture.marks,
    )
    menu.addSeparator()
    add(
        "arrowheads",
        "&Arrowhead: forwards, backwards, none",
        editing(styling.turn_arrows),
        "A",
        when=has_edges_chosen,
    )
    for side, text, key, degrees in (
        ("left", "&left", ",", BEND_STEP),
        ("right", "ri&ght", ".", -BEND_STEP),
    ):
        run = editing(partial(styling.bend_further, degrees=degrees))
        add(f"bend {side}", f"Bend to the {text}", run, key, when=has_edges_chosen)
    add("straighten", "Straighte&n", partial(_restyle, style.BEND, 0), when=has_edges_chosen)
    menu.addSeparator()
    _install_style(
        window, menu.addMenu("Verte&x style"), (style.COLOUR, style.SHAPE, style.SIZE), selected(1)
    )
    _install_style(
        window, menu.addMenu("&Edge style"), (style.EDGE_COLOUR, style.DASH, style.WIDTH), has_edges_chosen
    )
    _install_copying(window, menu)


def _install_sides(window: MainWindow, menu: QMenu) -> None:
    add = partial(window.commands.add, menu)
    add("labels outside", "&Outside", editing(labelling.labels_outside), "O", when=has_vertices)
    for text, side in (("&Inside", appearance.INSIDE), ("&Automatic", appearance.AUTOMATIC)):
        add(
            f"labels {style.LABEL_PLACES[side]}",
            text,
            partial(_restyle, style.LABEL_AT, side),
            when=selected(1),
        )
    for key, (x, y) in STEPS.items():
        run = editing(partial(labelling.step_labels, x=x, y=y))
        add(f"labels {key.lower()}", f"&{key}", run, f"Alt+{key}", when=selected(1))


def _install_style(
    window: MainWindow, styles: QMenu, columns: tuple[Column[Any], ...], when: Condition
) -> None:
    styles.setObjectName(STYLE_MENU)
    for column in columns:
        menu = styles.addMenu("Si&ze" if column.name == "size" else f"&{column.name.capitalize()}")
        add, name = partial(window.commands.add, menu, when=when), f"{column.of} {column.name}"
        for text, value in VALUES[column].items():
            add(f"{name} {text.lower()}", text, partial(_restyle, column, value))
        menu.aboutToShow.connect(partial(_show_samples, window, menu, column))
        if VALUES[column] is COLOURS:
            add(f"{name} other", "Other…", partial(_ask_colour, column))


def _show_samples(window: MainWindow, menu: QMenu, column: Column[Any]) -> None:
    for action, value in zip(menu.actions(), VALUES[column].values(), strict=False):
        action.setIcon(sample(column, value, window.context.theme.palette))


def _install_copying(window: MainWindow, menu: QMenu) -> None:
    copied: styling.StyleValues = {}

    def take(found: styling.StyleValues) -> None:
        copied.clear()
        copied.update(found)
        window.commands.refresh()

    def copy(tab: GraphTab) -> None:
        tab.model.compute("copy style", styling.copied_style, take)

    def paste(tab: GraphTab) -> None:
        tab.model.edit(partial(styling.apply_style, style=dict(copied), title="Paste style"))

    add = partial(window.commands.add, menu)
    add("copy style", "&Copy style", copy, "Ctrl+Alt+C", when=has_selection)
    add("paste style", "Paste st&yle", paste, "Ctrl+Alt+V", when=lambda tab: copied and has_selection(tab))


def _has_members(tab: GraphTab) -> bool:
    return bool(len(tab.model.selection.vertices) or len(tab.model.selection.edges))


def _edit_label(tab: GraphTab) -> None:
    if (item := tab.model.selection.only) is not None:
        tab.canvas.type_text(item)


def _add_region(tab: GraphTab) -> None:
    tab.model.edit(labelling.add_region, lambda: tab.presenter.when_shown(partial(_edit_label, tab)))


def _add_text(tab: GraphTab) -> None:
    tab.canvas.add_text(tab.canvas.take_point(at_pointer=True))


def _add_dots(dots: str, tab: GraphTab) -> None:
    """Between the selected vertices, if there are several."""
    chosen = tab.model.selection.vertices
    point = tab.model.document.points[chosen].mean(axis=0) if len(chosen) > 1 else tab.canvas.take_point()
    tab.canvas.edit(lambda document, _: labelling.add_text(document, dots, point))


def _restyle(column: Column[Any], value: Any, tab: GraphTab) -> None:
    tab.model.edit(partial(styling.apply_style, style={column: value}))


def _ask_colour(column: Column[Any], tab: GraphTab) -> None:
    prompts.ask_colour(tab, lambda chosen: _restyle(column, chosen, tab))


def _annotate(window: MainWindow, tab: GraphTab) -> None:
    """A picture of another graph opens in a tab of its own."""
    model, picture = tab.model, tab.presenter.picture
    left_out: list[str] = []

    def converted(document: Document, _: Selection) -> Document:
        result, left_out[:] = annotated(document, picture)
        return result

    def edit(document: Document, selection: Selection) -> Edit | None:
        result = converted(document, selection)
        columns = Edit("", Setting("columns", document.columns, result.columns))
        texts = annotating.setting(document, "texts", result.texts, "")
        return annotating.together(
            "Annotate", columns, texts, annotating.setting(document, "highlights", (), "")
        )

    def report() -> None:
        if left_out:
            tab.context.tell(f"Left out, since annotations cannot show it: {'; '.join(left_out)}.")

    def put_away() -> None:
        tab.presenter.pin(None)
        tab.presenter.when_shown(tab.canvas.fit)
        report()

    def open_in_tab(document: Document) -> None:
        window.add_tab(document, picture.title or model.title)
        report()

    if picture.document is None:
        model.edit(edit, put_away)
    else:
        model.compute("annotate", converted, open_in_tab)

"""The style panel: shows how the selection and the figure look, and changes that in one click."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QLayout,
    QLineEdit,
    QSpinBox,
    QToolButton,
    QWidget,
)

from explorer.model import style
from explorer.model.annotations import LARGEST_FONT, SMALLEST_FONT
from explorer.model.columns import Column
from explorer.model.document import Document
from explorer.model.edits import appearance, labelling, styling
from explorer.model.edits.changes import Item, Selection
from explorer.model.edits.styling import PRESETS, REGION_COLOUR, StyleValues
from explorer.ui.context import Context
from explorer.ui.dialogs import prompts
from explorer.ui.open_graph import EditMaker
from explorer.ui.panels.swatches import COLOURS, SIDE, VALUES, sample
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import STRETCH, ScrollingPanel, column, configured, label, row, rule, tooltip

PER_ROW = 6
COMPASS = "↖↑↗←•→↙↓↘"
HINT = "Select vertices, edges or a region to see and change their style."
MATHS_TIP = "Typesets v_1, x' and u^*, and TeX between dollar signs, in names, labels and texts."


class Inspector(ScrollingPanel):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._tab: GraphTab | None = None
        self.buttons: dict[tuple[Any, Any], QToolButton] = {}  # by column or figure setting, and value
        self.fields: dict[str, QLineEdit] = {}
        self.bend = configured(
            QSpinBox(), minimum=-styling.MOST_BEND, maximum=styling.MOST_BEND, singleStep=5, suffix="°"
        )
        self.bend.setKeyboardTracking(False)
        self.bend.valueChanged.connect(partial(self._restyle, style.BEND))
        self.points = configured(
            QDoubleSpinBox(), minimum=SMALLEST_FONT - 1, maximum=LARGEST_FONT, decimals=1, suffix=" pt"
        )
        self.points.setKeyboardTracking(False)
        self.points.setSpecialValueText("Automatic")
        self.points.setToolTip(tooltip("The size of the labels in an exported figure, whatever its width."))
        self.points.valueChanged.connect(self._resize_type)
        self.maths = configured(QCheckBox("Typeset mathematics"), toolTip=tooltip(MATHS_TIP))
        self.maths.clicked.connect(lambda: self._edit(styling.switch_maths))
        self.hint = label(HINT, "muted", wrap=True)
        self.sections = {
            "vertex": _section(
                "Vertex",
                ("Label", self._field("vertex")),
                ("Side", self._compass()),
                ("Colour", self._samples(style.COLOUR)),
                ("Shape", self._samples(style.SHAPE)),
                ("Size", self._samples(style.SIZE)),
            ),
            "edge": _section(
                "Edge",
                ("Label", self._field("edge")),
                ("Colour", self._samples(style.EDGE_COLOUR)),
                ("Line", self._samples(style.DASH)),
                ("Arrow", self._samples(style.ARROW)),
                ("Width", self._samples(style.WIDTH)),
                ("Bend", self.bend),
            ),
            "region": _section(
                "Region", ("Label", self._field("region")), ("Colour", self._samples(REGION_COLOUR))
            ),
        }
        presets = [
            self._button(
                ("preset", preset),
                styling.describe(preset),
                partial(self._restyle_figure, **asdict(preset)),
                name,
            )
            for name, preset in PRESETS.items()
        ]
        figure = _section(
            "Figure",
            ("Preset", _grid(presets, 2)),
            ("Vertices", self._choices("look", circles="Circles", dots="Dots")),
            ("Font", self._choices("font", sans="Sans", serif="Serif")),
            ("Size", self.points),
            ("", self.maths),
        )
        self.fill(column(*self.sections.values(), figure, self.hint, STRETCH, margin=10))
        self.setFixedWidth(262)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        context.theme_changed.connect(self._recolour)

    def follow(self, tab: GraphTab) -> None:
        if self._tab is not None:
            self._tab.model.selection_changed.disconnect(self._refresh)
        self._tab = tab
        tab.model.selection_changed.connect(self._refresh)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._recolour()
        self._refresh()

    def _recolour(self) -> None:
        for (key, value), button in self.buttons.items():
            if key in VALUES and self.isVisible():
                button.setIcon(sample(key, value, self._context.theme.palette))

    def _button(
        self, key: tuple[Any, Any] | None, tip: str, run: Callable[[], object], text: str
    ) -> QToolButton:
        button = configured(QToolButton(), text=text, toolTip=tip, accessibleName=tip, checkable=bool(key))
        button.setProperty("role", "swatch")
        button.setIconSize(QSize(SIDE, SIDE))
        # A click leaves the keyboard with the canvas.
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.clicked.connect(partial(self._press, run))
        if key:
            self.buttons[key] = button
        return button

    def _press(self, run: Callable[[], object]) -> None:
        for kind in self.fields:
            self._relabel(kind)
        run()
        self._refresh()

    def _samples(self, shown: Column[Any]) -> QLayout:
        buttons = [
            self._button((shown, value), name, partial(self._restyle, shown, value), "")
            for name, value in VALUES[shown].items()
        ]
        if VALUES[shown] is COLOURS:
            ask = partial(prompts.ask_colour, self, partial(self._restyle, shown))
            buttons.append(self._button(None, "Another colour", ask, "…"))
        return _grid(buttons, PER_ROW)

    def _compass(self) -> QLayout:
        def place(side: int, text: str) -> QToolButton:
            run = partial(self._restyle, style.LABEL_AT, side)
            return self._button((style.LABEL_AT, side), style.LABEL_PLACES[side].capitalize(), run, text)

        sides = [
            appearance.side_towards(x, y) if x or y else appearance.INSIDE
            for y in (-1, 0, 1)
            for x in (-1, 0, 1)
        ]
        others = (
            place(appearance.AUTOMATIC, "Auto"),
            self._button(
                None, "Each away from its edges", partial(self._edit, labelling.labels_outside), "Outside"
            ),
            self._button((style.LABEL, ""), "No label", self._hide_labels, "Hidden"),
        )
        return row(_grid(list(map(place, sides, COMPASS)), 3), column(*others, spacing=0), spacing=0)

    def _choices(self, setting: str, **titles: str) -> QLayout:
        buttons = [
            self._button((setting, value), title, partial(self._restyle_figure, **{setting: value}), title)
            for value, title in titles.items()
        ]
        return _grid(buttons, 2)

    def _field(self, kind: str) -> QLineEdit:
        field = self.fields[kind] = QLineEdit()
        field.editingFinished.connect(partial(self._relabel, kind))
        field.returnPressed.connect(lambda: self._tab and self._tab.canvas.setFocus())
        return field

    def _edit(self, make: EditMaker) -> None:
        if self._tab is not None:
            self._tab.model.edit(make)

    def _restyle(self, changed: Column[Any], value: Any) -> None:
        self._edit(partial(styling.apply_style, style={changed: value}))

    def _restyle_figure(self, **changes: Any) -> None:
        self._edit(partial(styling.restyle_figure, **changes))

    def _resize_type(self, points: float) -> None:
        was_automatic = self._tab is not None and not self._tab.model.document.figure.points
        # One step up from "Automatic" is a size that can be read.
        first = PRESETS["Journal"].points if was_automatic and points == SMALLEST_FONT else points
        self._restyle_figure(points=0 if points < SMALLEST_FONT else first)

    def _hide_labels(self) -> None:
        self._restyle(style.LABEL, "" if self.buttons[style.LABEL, ""].isChecked() else None)

    def _relabel(self, kind: str) -> None:
        """An empty field gives a vertex its name back."""
        field = self.fields[kind]
        text, is_modified = field.text().strip(), field.isModified()
        field.setModified(False)
        if is_modified and kind == "region":
            self._edit(
                lambda document, chosen: labelling.rewrite(document, Item(kind, chosen.regions[0]), text)
            )
        elif is_modified:
            self._restyle(style.LABEL if kind == "vertex" else style.EDGE_LABEL, text or None)

    def _refresh(self) -> None:
        def work(document: Document, selection: Selection) -> tuple[StyleValues, int]:
            return styling.style_of(document, selection), len(selection.edge_rows(document.graph))

        if self._tab is not None and self.isVisible():
            self._tab.model.compute("style", work, partial(self._show, self._tab))

    def _show(self, tab: GraphTab, found: tuple[StyleValues, int]) -> None:
        if tab is not self._tab:
            return
        document, selection = tab.model.document, tab.model.selection
        (shared, edges), figure, vertices = found, document.figure, selection.vertices
        shown: dict[Any, Any] = {**shared, **asdict(figure), "preset": figure}
        for (key, value), button in self.buttons.items():
            # A size is stored with less precision than it is offered in.
            button.setChecked(shown.get(key) in (value, np.float32(value) if type(value) is float else value))
        for kind, count in {"vertex": len(vertices), "edge": edges, "region": len(selection.regions)}.items():
            self.sections[kind].setVisible(bool(count))
        self.hint.setVisible(not (len(vertices) or edges or selection.regions))
        name = document.graph.name(vertices[0]) if len(vertices) == 1 else "The names"
        self.fields["vertex"].setPlaceholderText(
            {None: name[:80], "": "None"}.get(shared.get(style.LABEL, 0), "Several")
        )
        self.fields["vertex"].setText(shared.get(style.LABEL) or "")
        self.fields["edge"].setText(shared.get(style.EDGE_LABEL) or "")
        self.fields["region"].setEnabled(len(selection.regions) == 1)
        self.fields["region"].setText("".join(document.regions[i].label for i in selection.regions[:1]))
        self.maths.setChecked(document.maths)
        with QSignalBlocker(self.bend), QSignalBlocker(self.points):
            self.bend.setSuffix("°" if style.BEND in shared else "°, or other bends")
            self.bend.setValue(round(shared.get(style.BEND, 0)))
            self.points.setValue(figure.points)


def _grid(buttons: list[QToolButton], per_row: int) -> QLayout:
    grid = QGridLayout()
    grid.setSpacing(0)
    for index, button in enumerate(buttons):
        grid.addWidget(button, *divmod(index, per_row))
        if len(button.text()) > 1:
            button.setMinimumWidth(78)
    grid.setColumnStretch(per_row, 1)
    return grid


def _section(title: str, *rows: tuple[str, QWidget | QLayout]) -> QWidget:
    form, section = QFormLayout(), QWidget()
    form.setSpacing(3)
    for name, control in rows:
        heading = label(name, "muted")
        heading.setFixedWidth(52)
        heading.setMinimumHeight(24)
        form.addRow(heading, control)
    section.setLayout(column(label(title, "heading"), form, rule(), spacing=4))
    return section

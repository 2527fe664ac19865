"""The properties in the analysis panel: what the graph is, the user's pins, and all else folded away."""

from collections.abc import Callable
from functools import partial
from html import escape

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from explorer.algorithms.classes.wording import joined
from explorer.explain.highlights import shown_properties
from explorer.figure.palette import hex_code
from explorer.properties import PROPERTIES, Property
from explorer.properties.inclusions import implied, smallest
from explorer.properties.table import matching
from explorer.ui.context import Context
from explorer.ui.live_analysis import PINNED, pinned
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import IconButton, button, column, configured, label, row, tooltip

FOLDS = {"yes": "Classes it is in", "no": "Classes it is not in", "": "Not tested", "number": "Numbers"}
# Rows stay where they are for this long after an edit, so that a quick analysis moves them only once.
PATIENCE_MILLISECONDS = 300


def known_classes(tab: GraphTab) -> dict[str, bool]:
    """The verdicts so far, and those that follow from them."""
    answers = tab.live.analysis.answers()
    verdicts = {each.name: bool(answer.value) for each, answer in answers if each.is_class and answer.settled}
    distances, graph = tab.live.analysis.distances, tab.live.analysis.graph
    connected = distances.connected if distances else verdicts.get("connected")
    return implied(verdicts) if connected and graph.n else verdicts


def _row_button(text: str = "", checkable: bool = True) -> QPushButton:
    made = configured(QPushButton(text), checkable=checkable)
    made.setProperty("role", "row")
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setMinimumWidth(60)  # a long value must not widen the panel
    return made


class _Row(QWidget):
    """One property. Its pin shows only while it is in use or pointed at."""

    def __init__(self, context: Context, described: Property, resume: Callable[[], object]) -> None:
        super().__init__()
        self._context, self._name = context, described.name
        self.shown: tuple[object, ...] = ()
        self.verdict = _row_button()
        use = f"A click computes it and draws why. In expressions: {described.name}"
        self.verdict.setToolTip(tooltip(f"{described.definition} {use}"))
        self.resume = button("Keep trying", resume, "Go on, without a time limit.")
        self.pin = IconButton(context, "pin", "Pin: compute and show this for every graph", self._toggle_pin)
        self.pin.setFixedSize(22, 22)
        self.setLayout(row(self.verdict, self.resume, self.pin, spacing=0, grow=0))
        for part in (self, self.verdict, self.pin):
            part.installEventFilter(self)
        self.show_pin()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.Leave, QEvent.Type.FocusIn, QEvent.Type.FocusOut):
            self.show_pin()
        return False

    def show_pin(self) -> None:
        is_pinned, theme = self._name in pinned(self._context), self._context.theme
        wanted = is_pinned or self.underMouse() or self.verdict.hasFocus() or self.pin.hasFocus()
        self.pin.setIcon(
            self._context.icon("pin", theme.accent if is_pinned else theme.muted) if wanted else QIcon()
        )

    def _toggle_pin(self) -> None:
        self._context.set_option(PINNED, " ".join(sorted({*pinned(self._context)} ^ {self._name})))


class PropertyList(QObject):
    """Its parts are placed by the panel: `search` and `pins` above the distances, and `folded` below."""

    command_requested = Signal(str)
    searched = Signal(bool)  # whether the rest of the panel should make room

    def __init__(self, context: Context, parent: QObject) -> None:
        super().__init__(parent)
        self._context = context
        self._tab: GraphTab | None = None
        self._graph: object = None
        self._fold_of = {name: "" if each.is_class else "number" for name, each in PROPERTIES.items()}
        self._arranged: list[QWidget] = []
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MILLISECONDS)
        self._patience.timeout.connect(self.refresh)

        self.search = QLineEdit(
            clearButtonEnabled=True, placeholderText=f"Search {len(PROPERTIES)} properties"
        )
        self.search.setAccessibleName("Search the properties")
        self.search.textChanged.connect(self._follow_search)
        self.search.returnPressed.connect(self._show_first)
        self.summary = label(wrap=True)
        self.summary.setTextFormat(Qt.TextFormat.RichText)
        self.summary.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self.summary.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.summary.setMinimumHeight(3 * self.summary.fontMetrics().lineSpacing())
        self.summary.setToolTip(
            tooltip("The smallest classes that it is known to be in. Click one to see why.")
        )
        self.summary.linkActivated.connect(lambda name: self._show_witness(name, True))

        self.rows = {
            name: _Row(context, each, partial(self._resume, name)) for name, each in PROPERTIES.items()
        }
        for name, each in self.rows.items():
            each.verdict.clicked.connect(lambda on, name=name: self._show_witness(name, on))
        self.folds = {key: _row_button(checkable=False) for key in FOLDS}
        for key, fold in self.folds.items():
            fold.clicked.connect(lambda _, key=key: self._toggle_fold(key))
        self.free_of = _row_button("Free of an induced subgraph…", checkable=False)
        self.free_of.clicked.connect(lambda: self.command_requested.emit("free of"))
        self.nothing = label("No property has such a name or definition.", "muted")
        self.pins, self.folded = QWidget(), QWidget()
        self._pins, self._folded = column(spacing=0), column(spacing=0)
        self.pins.setLayout(self._pins)
        self.folded.setLayout(self._folded)
        for widget in (*self.rows.values(), *self.folds.values(), self.free_of, self.nothing):
            widget.setParent(self.folded)
            widget.hide()
        context.options_changed.connect(self.refresh)

    def follow(self, tab: GraphTab) -> None:
        self._tab = tab
        self.search.clear()

    def _is_open(self, fold: str) -> bool:
        return self._context.flag(f"unfolded/{fold or 'unknown'}", False)

    def _toggle_fold(self, fold: str) -> None:
        self._context.set_option(f"unfolded/{fold or 'unknown'}", not self._is_open(fold))

    def _follow_search(self, text: str) -> None:
        self.searched.emit(bool(text.strip()))
        self.refresh()

    def _show_first(self) -> None:
        if self.search.text().strip() and (found := matching(self.search.text())):
            self._show_witness(found[0].name, True)

    def _show_witness(self, name: str, on: bool) -> None:
        if self._tab is not None:
            self._tab.highlighter.show_certificate(name if on else None)

    def _resume(self, name: str) -> None:
        if self._tab is not None:
            self._tab.live.run(name)

    def refresh(self) -> None:
        if (tab := self._tab) is None:
            return
        classes = [name for name, each in PROPERTIES.items() if each.is_class]
        known, pins = known_classes(tab), pinned(self._context)
        if tab.live.analysis.graph is not self._graph:
            self._graph = tab.live.analysis.graph
            self._patience.start()
        working = tab.live.is_recognising
        if not (working and self._patience.isActive()):
            self._fold_of |= {name: {True: "yes", False: "no", None: ""}[known.get(name)] for name in classes}
            self.summary.setText(self._sentence(known, working))
        else:
            self.summary.setText(self._sentence({}, working))
        visible = self._arrange(pins)
        shown = shown_properties(tab.model.document.highlights) if tab.presenter.pinned is None else []
        for name in PROPERTIES:
            self._show_row(tab, name, known.get(name), name in shown, name in pins)
        tab.live.ask_if_cheap(name for name in visible if not PROPERTIES[name].is_class)

    def _sentence(self, known: dict[str, bool], working: bool) -> str:
        accent, links = hex_code(self._context.theme.accent), []
        for name in smallest(name for name in PROPERTIES if known.get(name)):
            article, _, rest = (noun := PROPERTIES[name].noun).partition(" ")
            before, linked = (f"{article} ", rest) if article in ("a", "an") else ("", noun)
            style = f"color: {accent}; font-weight: 600; text-decoration: none"
            links.append(f'{before}<a href="{name}" style="{style}">{escape(linked)}</a>')
        if working:
            return f"This graph is {', '.join([*links, '…'])}"
        if not links:
            return (
                f"This graph is in none of the {len(known)} classes tested."
                if known
                else "No class is tested yet."
            )
        if sum(known.values()) > 1 or len(known) < 3:
            return f"This graph is {joined(links)}."
        return f"This graph is {joined(links)}, and in none of the {len(known) - 1} other classes tested."

    def _arrange(self, pins: list[str]) -> list[str]:
        """Puts the rows in their places, and gives the names of those in view."""
        above: list[QWidget] = []
        below: list[QWidget] = []
        if text := self.search.text().strip():
            below = [self.rows[each.name] for each in matching(text)]
            below += [self.free_of] if "free" in text.lower() else [] if below else [self.nothing]
        else:
            above = [self.rows[name] for name in pins]
            for key, fold in self.folds.items():
                names = [name for name, its in self._fold_of.items() if its == key]
                is_open = self._is_open(key)
                fold.setText(f"{FOLDS[key]} ({len(names)})")
                fold.setIcon(self._context.icon("chevron-down" if is_open else "chevron-right"))
                below += [fold] if names else []
                below += [self.rows[name] for name in names if is_open and name not in pins]
            below.append(self.free_of)
        if [*above, self.pins, *below] != self._arranged:
            for widget in {*self._arranged} - {*above, self.pins, *below}:
                widget.hide()
            for layout, widgets in ((self._pins, above), (self._folded, below)):
                for place, widget in enumerate(widgets):
                    if layout.indexOf(widget) != place:
                        layout.insertWidget(place, widget)
                    widget.show()
            for earlier, later in zip(stops := _focus_stops(below), stops[1:], strict=False):
                QWidget.setTabOrder(earlier, later)
            self.pins.setVisible(bool(above))
            self._arranged = [*above, self.pins, *below]
        return [name for name, each in self.rows.items() if not each.isHidden()]

    def _show_row(
        self, tab: GraphTab, name: str, member: bool | None, is_shown: bool, is_pinned: bool
    ) -> None:
        answer, described, theme = tab.live.analysis.results.get(name), PROPERTIES[name], self._context.theme
        working, each = tab.live.is_working(name), self.rows[name]
        each.verdict.setChecked(is_shown)
        if each.shown == (state := (answer, member, working, is_pinned, theme)):
            return
        if each.shown[-2:] != state[-2:]:
            each.show_pin()
        each.shown = state
        said = "" if answer is None else described.brief(answer)
        icon = "ellipsis" if working else "circle-question-mark", theme.muted
        text = described.title if answer is None or described.is_class else described.statement(answer)
        if member is not None:
            said, icon = ("yes", ("check", theme.yes)) if member else ("no", ("x", theme.muted))
            text = text if member else f"Not {described.noun}"
        elif answer is not None and answer.settled:
            icon = "dot", theme.muted
        each.verdict.setText(text)
        each.verdict.setIcon(self._context.icon(*icon))
        each.verdict.setAccessibleDescription(said)
        each.resume.setVisible(answer is not None and not answer.settled and not working)


def _focus_stops(widgets: list[QWidget]) -> list[QWidget]:
    parts = ((each.verdict, each.resume, each.pin) if isinstance(each, _Row) else (each,) for each in widgets)
    return [stop for part in parts for stop in part]

"""The diagram of the classes' inclusions, coloured by the verdicts on the tab's graph."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QFont, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from explorer.figure.backends.painter import qt_colour
from explorer.figure.palette import mix
from explorer.properties import PROPERTIES
from explorer.properties.inclusions import INCLUSIONS, smallest
from explorer.ui.context import Context
from explorer.ui.live_analysis import OTHER_TIME_LIMIT
from explorer.ui.panels.properties import known_classes
from explorer.ui.tab import ROOM_FOR_A_WITNESS, GraphTab, Page
from explorer.ui.widgets import button, choice, column, label, row, tooltip

TITLE, HEIGHT = "Classes", 310
# For each column, the row of each class. No line passes through a box, which a test holds.
COLUMNS: tuple[dict[str, float], ...] = (
    {"apollonian": 0.5, "planar_retract": 1.5, "tree": 4},
    {"maximal_planar": 1.5, "outerplanar": 2.5, "block": 3.5, "chordal_bipartite": 5},
    {"split_retract": 0, "interval": 1, "planar": 2, "ptolemaic": 3, "median": 4, "bipartite_retract": 5},
    {"split": 0, "strongly_chordal": 1.5, "cograph": 2.5, "partial_cube": 4, "modular": 5},
    {"chordal": 0.5, "dually_chordal": 2, "distance_hereditary": 3, "bipartite": 4},
    {"bridged": 0.5, "helly": 1.5, "perfect": 2.5},
    {"dismantlable": 2, "clique_helly": 3, "pseudo_modular": 4},
    {"weakly_modular": 1.5, "hamiltonian": 4, "chromatic_retract": 5},
)
PLACES = {name: (x, y) for x, names in enumerate(COLUMNS) for name, y in names.items()}
ARROWS = [(inner, outer) for inner, outer in INCLUSIONS if inner in PLACES and outer in PLACES]
ROWS = 6
BOX = 0.74, 0.78  # as shares of a column and a row
REACH = 6
HINT = (
    "Arrows lead to wider classes of connected graphs. Click one for a smallest graph in the wider class "
    "only."
)
FOLDED_HINT = "The diagram has made room for the explanation."

Inclusion = tuple[str, str]


class Diagram(QWidget):
    pointed = Signal(object)  # a class, an inclusion or None
    clicked = Signal(object)

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.known: dict[str, bool] = {}
        self.marked: Inclusion | None = None
        self._pointed: str | Inclusion | None = None
        self.setMouseTracking(True)
        self.setMinimumHeight(210)

    def box(self, name: str) -> QRectF:
        (x, y), width, height = (
            PLACES[name],
            self.width() / (len(COLUMNS) - 0.1),
            self.height() / (ROWS + 0.2),
        )
        return QRectF((x + 0.08) * width, (y + 0.2) * height, BOX[0] * width, BOX[1] * height)

    def line(self, inclusion: Inclusion) -> QLineF:
        """Arrows into one box end apart, in the order in which they come."""
        inner, outer = map(self.box, inclusion)
        start = QPointF(inner.right(), inner.center().y())
        slope = (outer.center().y() - start.y()) / (outer.left() - start.x())
        return QLineF(start, QPointF(outer.left(), outer.center().y() - np.tanh(slope) * outer.height() / 4))

    def _at(self, point: QPointF) -> str | Inclusion | None:
        def distance(inclusion: Inclusion) -> float:
            line = self.line(inclusion)
            along = QPointF.dotProduct(point - line.p1(), line.p2() - line.p1()) / line.length() ** 2
            return QLineF(point, line.pointAt(min(max(along, 0), 1))).length()

        nearest = min(ARROWS, key=distance)
        inside = (name for name in PLACES if self.box(name).contains(point))
        return next(inside, nearest if distance(nearest) <= REACH else None)

    def _point_at(self, target: str | Inclusion | None) -> None:
        if target != self._pointed:
            self._pointed = target
            self.setCursor(Qt.CursorShape.PointingHandCursor if target else Qt.CursorShape.ArrowCursor)
            self.setToolTip(tooltip(PROPERTIES[target].definition) if isinstance(target, str) else "")
            self.pointed.emit(target)
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(self._at(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (target := self._at(event.position())):
            self.clicked.emit(target)

    def paintEvent(self, event: QPaintEvent) -> None:
        least = smallest(name for name in PLACES if self.known.get(name))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), qt_colour(self._context.theme.palette.background))
            for inclusion in sorted(ARROWS, key=self._is_stressed):
                self._paint_arrow(painter, inclusion)
            for name in PLACES:
                self._paint_box(painter, name, name in least)

    def _is_stressed(self, inclusion: Inclusion) -> bool:
        return inclusion in (self._pointed, self.marked) or self._pointed in inclusion

    def _paint_arrow(self, painter: QPainter, inclusion: Inclusion) -> None:
        theme, line, stressed = self._context.theme, self.line(inclusion), self._is_stressed(inclusion)
        plain = (
            theme.yes if self.known.get(inclusion[0]) else mix(theme.muted, theme.palette.background, 0.35)
        )
        colour = qt_colour(theme.accent if stressed else plain)
        forward = (line.p2() - line.p1()) / line.length()
        base, across = line.p2() - forward * 7, QPointF(-forward.y(), forward.x()) * (4 if stressed else 2.8)
        painter.setPen(QPen(colour, 2.4 if stressed else 1.1))
        painter.drawLine(line.p1(), base)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawPolygon(QPolygonF([line.p2(), base + across, base - across]))

    def _paint_box(self, painter: QPainter, name: str, is_smallest: bool) -> None:
        theme, member, box = self._context.theme, self.known.get(name), self.box(name)
        paper = theme.palette.background
        fill = theme.yes if is_smallest else mix(paper, theme.yes, 0.16) if member else paper
        border = QPen(qt_colour(theme.yes if member else theme.muted if member is None else theme.line), 1.2)
        border.setStyle(Qt.PenStyle.DashLine if member is None else Qt.PenStyle.SolidLine)
        painter.setPen(border)
        painter.setBrush(qt_colour(fill))
        painter.drawRoundedRect(box, 5, 5)
        font = QFont(self.font())
        font.setPixelSize(int(min(max(box.width() / 8.2, 8), box.height() / 2.7, 15)))
        painter.setFont(font)
        painter.setPen(
            qt_colour(paper if is_smallest else theme.muted if member is False else theme.palette.ink)
        )
        title = PROPERTIES[name].title.replace(" absolute", "") + ("?" if member is None else "")
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(box.adjusted(4, -4, -4, 4), flags, f"✓ {title}" if member else title)


class InclusionsPage(Page):
    def __init__(self, tab: GraphTab, separate: Callable[[Inclusion], object]) -> None:
        super().__init__()
        self._tab, self._separate = tab, separate
        self.diagram, self.hint = Diagram(tab.context), label(HINT, "muted", wrap=True)
        self.diagram.pointed.connect(self._explain)
        self.diagram.clicked.connect(self._follow)
        self.rest = button("Test the rest", self._test_rest, "Computes the classes with a question mark.")
        titles = {
            str(place): " ⊂ ".join(PROPERTIES[name].title for name in pair)
            for place, pair in enumerate(ARROWS)
        }
        self.chosen = choice({"": "Separate…", **dict(sorted(titles.items(), key=lambda item: item[1]))})
        self.chosen.setFixedWidth(110)
        self.chosen.view().setMinimumWidth(360)
        self.chosen.activated.connect(self._choose)
        self.back = button("Back to the diagram", tab.presenter.dismiss, "Puts the explanation away (Esc).")
        self.back.hide()
        controls = row(self.hint, self.back, self.rest, self.chosen, margin=6, grow=0)
        self.setLayout(column(self.diagram, controls, spacing=0, grow=0))
        self.listen(tab.live.changed, self._refresh)
        self.listen(tab.context.theme_changed, self._refresh)
        self.listen(tab.presenter.changed, self.resume)
        self._refresh()

    def resume(self) -> None:
        """In a low window, the diagram folds away while the canvas explains something."""
        tab = self._tab
        folded = bool(tab.presenter.picture.title) and tab.height() < HEIGHT + ROOM_FOR_A_WITNESS
        folded = folded and len(tab.pages) == 1  # another page would keep the drawer high anyway
        if folded != self.diagram.isHidden():
            self.diagram.setHidden(folded)
            self.back.setVisible(folded)
            self._explain(None)
            # The layouts learn of the change only when the event loop comes round.
            QTimer.singleShot(0, self, lambda: tab.resize_drawer(1 if folded else HEIGHT))

    def _refresh(self) -> None:
        self.diagram.known = known_classes(self._tab)
        self.rest.setEnabled(bool(self._untested))
        self.diagram.update()

    @property
    def _untested(self) -> list[str]:
        return [
            name for name in PLACES if name not in self.diagram.known and not self._tab.live.is_working(name)
        ]

    def _test_rest(self) -> None:
        for name in self._untested:
            self._tab.live.run(name, OTHER_TIME_LIMIT)

    def _explain(self, target: str | Inclusion | None) -> None:
        if isinstance(target, tuple):
            inner, outer = (PROPERTIES[name].noun for name in target)
            self.hint.setText(f"Click for a smallest graph that is {outer} but not {inner}.")
        elif target:
            self.hint.setText(f"Click to see why this graph is {PROPERTIES[target].noun}, or not.")
        else:
            self.hint.setText(FOLDED_HINT if self.diagram.isHidden() else HINT)

    def _choose(self) -> None:
        if place := self.chosen.currentData():
            self.chosen.setCurrentIndex(0)
            self._separate(ARROWS[int(place)])

    def _follow(self, target: str | Inclusion) -> None:
        if isinstance(target, str):
            self._tab.highlighter.show_certificate(target)
        else:
            self._separate(target)

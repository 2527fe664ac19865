"""A tab: the canvas of one open graph, the explanation under it, and a drawer for further panels."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QMetaObject, QObject, Qt, QTimer, Signal, SignalInstance
from PySide6.QtWidgets import QDialog, QFrame, QPushButton, QSplitter, QTabWidget, QWidget

from explorer.explain import retraction
from explorer.figure.formulas import in_unicode
from explorer.figure.marks import Picture, VertexList
from explorer.figure.staging import build_scene
from explorer.model.document import Document
from explorer.model.edits import appearance
from explorer.model.edits.changes import Selection
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats
from explorer.runtime.progress import Progress
from explorer.ui.canvas.editor import Canvas
from explorer.ui.canvas.tooltips import Tooltips
from explorer.ui.context import Context
from explorer.ui.highlighter import Highlighter
from explorer.ui.live_analysis import LiveAnalysis
from explorer.ui.open_graph import OpenGraph
from explorer.ui.presenter import Presenter
from explorer.ui.widgets import IconButton, button, column, configured, label, row

HOVER_CHOICES = {
    "nothing": "&Nothing",
    **{f"ball {radius}": f"The ball of radius &{radius}" for radius in (1, 2, 3, 4)},
    "interval": "The &interval from the selected vertex",
    "slices": "The &slices from the selected vertex",
}
ROOM_FOR_A_WITNESS = 450  # with its legend and caption


def blank_document() -> Document:
    return Document(Graph.from_pairs(0, []), maths=True).placed(np.empty((0, 2)))


class Page(QWidget):
    """A panel in a tab's drawer.

    One that has no command of its own needs a way back: it `is_kept`, or it can be made again by `reopen`.
    """

    is_kept = False

    def __init__(self) -> None:
        super().__init__()
        self.reopen: Callable[[], object] | None = None
        self._connections: list[QMetaObject.Connection] = []

    def listen(self, signal: SignalInstance, slot: Callable[..., object]) -> None:
        """Connects until the page is released: Qt deletes it only a moment later."""
        self._connections.append(signal.connect(slot))

    def resume(self) -> None:
        """Puts the page's picture, if it has one, back on the canvas."""

    def release(self) -> None:
        for connection in self._connections:
            QObject.disconnect(connection)
        for timer in self.findChildren(QTimer):
            timer.stop()


class GraphTab(QWidget):
    page_opened = Signal()
    pages_changed = Signal()

    def __init__(self, context: Context, document: Document, title: str) -> None:
        super().__init__()
        self.context = context
        self.model = OpenGraph(context, document, title, self)
        self.live = LiveAnalysis(self.model)
        self.canvas = Canvas(self.model, build_scene(blank_document(), (), context.theme.palette))
        Tooltips(self.canvas)
        self.highlighter = Highlighter(self.model, self.live)
        self.presenter = Presenter(self.model, self.highlighter, self.canvas)
        self.pages: dict[str, Page] = {}
        self.ways_back: dict[str, Callable[[], object]] = {}  # to the pages that the user has closed
        self._kept: dict[str, Page] = {}
        self._height_given_up = 0  # the drawer's, before it made room for an explanation

        self.caption_title, self.caption = label(role="heading", wrap=True), label(wrap=True)
        self.offers: dict[str, QPushButton] = {}
        self._offered = row(spacing=4)
        self._strip = QFrame()
        self._strip.setProperty("role", "strip")
        close = IconButton(context, "x", "Put this explanation away (Esc)", self.presenter.dismiss)
        heading = row(self.caption_title, self._offered, close, grow=0)
        self._strip.setLayout(column(heading, self.caption, margin=10, spacing=2))

        self.drawer = QTabWidget(documentMode=True)
        self.drawer.tabBar().setDrawBase(False)
        self.drawer.setCornerWidget(IconButton(context, "x", "Close this panel", self.put_page_away))
        above = QWidget()
        above.setLayout(column(self.canvas, self._strip, spacing=0, grow=0))
        self._splitter = configured(QSplitter(Qt.Orientation.Vertical), childrenCollapsible=False)
        self._splitter.addWidget(above)
        self._splitter.addWidget(self.drawer)
        self._splitter.setStretchFactor(0, 1)
        self.setLayout(column(self._splitter))
        self.drawer.hide()
        # A wide panel or a long caption is squeezed, and does not push the window off a small screen.
        self.setMinimumSize(420, 300)

        self.model.selection_changed.connect(self.canvas.show_selection)
        self.presenter.changed.connect(self._show_caption)
        self.drawer.tabBarClicked.connect(self._resume_page)
        self.canvas.hovered.connect(self._show_hovered)
        self._show_caption()

    def run(
        self, key: str, title: str, work: Callable[[Progress], object], then: Callable[..., object]
    ) -> None:
        """A job about the present graph, whose result is dropped if the graph changes meanwhile."""
        graph = self.model.graph
        self.context.jobs.start(
            self.model, key, title, work, lambda result: then(result) if self.model.graph is graph else None
        )

    def move_smoothly(self, positions: Floats, title: str) -> None:
        """Gives every vertex a new position, as one edit, and lets it glide there."""
        canvas = self.canvas
        if self.presenter.is_alone:
            self.presenter.dismiss()
        if self.presenter.picture.positions is not None or self.presenter.picture.document is not None:
            self.presenter.dismiss()
        on_screen = canvas.view.to_sheet(canvas.points) if canvas.shows_own_graph else None

        def glide() -> None:
            canvas.fit()
            if on_screen is not None and canvas.scene.points.shape == on_screen.shape:
                start = (on_screen - (canvas.view.x, canvas.view.y)) / canvas.view.scale
                canvas.animate(lambda fraction: start + (positions - start) * fraction)

        self.model.edit(
            lambda document, _: appearance.redraw(document, positions, title),
            then=lambda: self.presenter.when_shown(glide),
        )

    def show_vertices(self, vertices: VertexList) -> None:
        """Selects them, and brings them into view."""
        self.model.select(Selection.of(vertices, ordered=True))
        self.canvas.reveal_selection()

    def escape(self) -> None:
        """Puts one thing away: the caption with its picture, else the selection, else a page's picture."""
        if self.model.selection and self._strip.isHidden():
            self.model.select(Selection())
        else:
            self.presenter.dismiss()

    def open_page(self, title: str, page: Page, height: int = 0, subject: str = "") -> None:
        """Replaces any page of the same title."""
        self.close_page(title)
        self._put_in(title, page, f"{title}: {subject}" if subject else title, height)

    def _put_in(self, title: str, page: Page, heading: str, height: int) -> None:
        self.pages[title] = page
        self.drawer.setCurrentIndex(self.drawer.addTab(page, heading))
        self.drawer.show()
        self.page_opened.emit()
        self.pages_changed.emit()
        self._height_given_up = 0
        self.resize_drawer(height)

    def resize_drawer(self, height: int = 0) -> None:
        """Without a height, it is as low as its pages allow."""
        wanted = height or self.drawer.minimumSizeHint().height()
        self._splitter.setSizes([max(self.height() - wanted, 1), wanted])

    def _take_out(self, title: str) -> Page | None:
        if (page := self.pages.pop(title, None)) is not None:
            if self.presenter.pinned_by is page:
                self.presenter.pin(None)
            self.drawer.removeTab(self.drawer.indexOf(page))
            self.drawer.setVisible(bool(self.pages))
        return page

    def close_page(self, title: str) -> None:
        """For good."""
        if (page := self.pages.get(title) or self._kept.pop(title, None)) is not None:
            self.context.jobs.drop(page)
            page.release()
            self._take_out(title)
            page.deleteLater()
        if self.ways_back.pop(title, None) or page:
            self.pages_changed.emit()

    def put_page_away(self) -> None:
        """Closes the page in front, and leaves a way back."""
        title, page = next(entry for entry in self.pages.items() if entry[1] is self.drawer.currentWidget())
        heading, height = self.drawer.tabText(self.drawer.currentIndex()), self.drawer.height()

        def bring_back() -> None:
            del self._kept[title], self.ways_back[title]
            self._put_in(title, page, heading, height)
            page.resume()
            page.setFocus()

        if page.is_kept:
            self.context.jobs.stop(page)
            self._take_out(title)
            self._kept[title], self.ways_back[title] = page, bring_back
        else:
            self.close_page(title)
            if page.reopen is not None:
                self.ways_back[title] = page.reopen
        self.pages_changed.emit()
        self.canvas.setFocus()

    def _resume_page(self, index: int) -> None:
        if isinstance(page := self.drawer.widget(index), Page):
            page.resume()

    @property
    def job_owners(self) -> list[object]:
        return [self.model, *self.pages.values()]

    def release(self) -> None:
        for dialog in self.findChildren(QDialog):
            if dialog.isVisible():
                dialog.reject()
        for title in [*self.pages, *self._kept]:
            self.close_page(title)
        self.live.stop()
        self.canvas.release()
        self.context.jobs.drop(self.model)

    def readable(self, text: str) -> str:
        """A caption, with its names as near to those on the canvas as plain text comes."""
        return in_unicode(text) if self.model.document.maths else text

    def _show_caption(self) -> None:
        picture = self.presenter.picture
        self.caption_title.setText(self.readable(picture.title))
        self.caption_title.setVisible(bool(picture.title))
        words = self.readable(picture.text)
        if words != self.caption.text() or not words:
            for text in list(self.offers):
                self.withdraw(text)
        self.caption.setText(words)
        if picture.positions is not None and picture.document is None:
            self.offer(
                "Keep this drawing", partial(self.move_smoothly, picture.positions, "Keep the drawing")
            )
        self._strip.setVisible(bool(picture.title or picture.text) and self.presenter.pinned_by is None)
        self._make_room()

    def _make_room(self) -> None:
        """The drawer gives way to an explanation, unless the user is stepping through something in it."""
        spare = max(self.height() - ROOM_FOR_A_WITNESS, 1)
        if self._strip.isHidden():
            if self._height_given_up:
                self.resize_drawer(self._height_given_up)
            self._height_given_up = 0
        elif self.pages and not (self._height_given_up or any(page.is_kept for page in self.pages.values())):
            self._height_given_up = self._splitter.sizes()[1]
            self.resize_drawer(min(spare, self._height_given_up))

    def offer(self, text: str, action: Callable[[], object], first: bool = False) -> None:
        """A button beside the present explanation. It replaces one with the same text."""
        if text in self.offers:
            self.offers[text].clicked.disconnect()
            self.offers[text].clicked.connect(lambda: action())
        else:
            self.offers[text] = button(text, action)
            self._offered.insertWidget(0 if first else -1, self.offers[text])

    def withdraw(self, text: str) -> None:
        if (offered := self.offers.pop(text, None)) is not None:
            offered.hide()
            offered.deleteLater()

    def _show_hovered(self, vertex: int) -> None:
        mode, _, radius = self.context.text("hover", "nothing").partition(" ")
        graph, chosen = self.model.graph, self.model.selection.vertices
        self.context.jobs.drop(self.model, "hover")
        if (
            vertex < 0
            or mode == "nothing"
            or not self.canvas.shows_own_graph
            or (mode != "ball" and not len(chosen))
        ):
            self.presenter.show_in_passing(())
            return

        def work(_: Progress) -> Picture:
            if mode == "ball":
                return retraction.ball_picture(graph, vertex, int(radius))
            draw = retraction.interval_picture if mode == "interval" else retraction.slices_picture
            return draw(graph, int(chosen[0]), vertex)

        self.run("hover", "", work, lambda picture: self.presenter.show_in_passing(picture.marks))

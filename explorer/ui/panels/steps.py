"""A sequence of pictures to step through: a walk-through, or the answers about a subgraph."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from explorer.figure.marks import Picture
from explorer.model.document import Document
from explorer.runtime.progress import Progress
from explorer.ui.canvas.editor import ARROWS
from explorer.ui.jobs import describe
from explorer.ui.tab import GraphTab, Page
from explorer.ui.widgets import STRETCH, IconButton, Slider, caption, choice, column, label, row

StepsMaker = Callable[[Document, Progress], Sequence[Picture]]
STEPPING_KEYS = (*ARROWS, Qt.Key.Key_Home, Qt.Key.Key_End)
MOST_STEPS_EXPORTED = 200
SECONDS_PER_WORD = 0.2
SPEEDS = {speed: f"{speed}×" for speed in ("0.5", "1", "2", "4", "8")}


class StepsPage(Page):
    """After an edit it runs `record` on the new graph, or closes if it has none."""

    is_kept = True

    def __init__(
        self,
        tab: GraphTab,
        name: str,
        steps: Sequence[Picture],
        *extras: QWidget,
        record: StepsMaker | None = None,
    ) -> None:
        super().__init__()
        self._tab, self._name, self.steps, self._record = tab, name, steps, record
        self._graph, self._on_canvas = tab.model.graph, False  # both as of the last steps
        self._step = steps[0]
        context = tab.context
        self.slider = Slider("Step", len(steps) - 1)
        self.slider.valueChanged.connect(self.resume)
        self.slider.sliderPressed.connect(self.resume)
        self.back = IconButton(context, "chevron-left", "Back", lambda: self.step(-1))
        self.play = IconButton(context, "play", "Play", self._toggle_playing)
        self.next = IconButton(context, "chevron-right", "Next", lambda: self.step(1))
        self.speed = choice(SPEEDS, context.text("speed", "1"))
        self.speed.setToolTip("How fast Play goes. At 1× there is time to read each step.")
        self.speed.setAccessibleName("Speed")
        self.speed.currentIndexChanged.connect(self._change_speed)
        self.counter, self.title = label(role="muted"), label(role="heading", wrap=True)
        self.counter.setMinimumWidth(52)
        self.text = caption("", 4)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._play_on)
        self._controls = self.back, self.play, self.next, self.speed, self.slider, self.counter, *extras
        self.setLayout(
            column(row(*self._controls, grow=4), self.title, self.text, STRETCH, margin=8, spacing=4)
        )
        self.setFocusProxy(self.slider)
        self.listen(tab.model.graph_changed, self._follow_graph)
        self.listen(tab.presenter.changed, self._follow_picture)
        tab.canvas.installEventFilter(self)
        self.resume()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A click on the canvas takes the focus there, but the arrow keys go on stepping."""
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.key() in STEPPING_KEYS
            and self._tab.presenter.pinned_by is self
        ):
            self._pause()
            self.slider.keyPressEvent(event)
            return True
        return False

    def _follow_graph(self) -> None:
        tab, is_open = self._tab, self._name in self._tab.pages
        if self._record is None:
            tab.close_page(self._name)
            if is_open:
                tab.context.tell(f"The panel “{self._name}” was about the graph as it was, so it has closed.")
            return
        self._pause()
        self.steps = ()
        if any(control.hasFocus() for control in self._controls):
            tab.canvas.setFocus()  # rather than whatever comes next, where the keys would not step
        for control in self._controls:
            control.setEnabled(False)
        if is_open:
            self._run_again(self._record)

    def _run_again(self, record: StepsMaker) -> None:
        def end(finished: bool) -> None:
            if not finished and not self.text.text():
                self._say("Stopped", "The next edit, or a click on this panel's name, runs it again.")

        def refuse(error: Exception) -> None:
            cause = describe(error).removesuffix(".")
            self._say("It cannot run on this graph", f"{cause}. The next edit runs it again.")

        self._say("Running again on the new graph…", "")
        work = partial(record, self._tab.model.document)
        self._tab.context.jobs.start(self, "steps", "Recording the steps", work, self._take, refuse, end)

    def _say(self, title: str, text: str) -> None:
        self.title.setText(self._tab.readable(title))
        self.text.setText(self._tab.readable(text))

    def _take(self, steps: Sequence[Picture]) -> None:
        """Stays at the same step, and leaves the canvas alone if the user had put the picture away."""
        self.steps, self._graph, was_at = steps, self._tab.model.graph, self.slider.value()
        namesakes = [place for place, step in enumerate(steps) if step.title == self._step.title]
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(len(steps) - 1)
            self.slider.setValue(min(namesakes, key=lambda place: abs(place - was_at), default=was_at))
        for control in self._controls:
            control.setEnabled(True)
        if self._on_canvas:
            self.resume()
        else:
            self._show_caption()

    def _follow_picture(self) -> None:
        """While the canvas shows something else, the caption is greyed out and playing stops."""
        if self._tab.model.graph is not self._graph:
            return
        self._on_canvas = self._tab.presenter.pinned_by is self
        self.title.setEnabled(self._on_canvas)
        self.text.setEnabled(self._on_canvas)
        if not self._on_canvas:
            self._pause()

    def resume(self) -> None:
        self._on_canvas = True
        if self.steps:
            self._show_caption()
            self._tab.presenter.pin(self._step, self)
        elif self._record is not None:
            self._run_again(self._record)

    def _show_caption(self) -> None:
        index = self.slider.value()
        self._step = self.steps[index]
        self.counter.setText(f"{index + 1} of {len(self.steps)}")
        self._say(self._step.title, self._step.text)
        self.back.setEnabled(index > 0)
        self.next.setEnabled(index < len(self.steps) - 1)

    def step(self, direction: int) -> None:
        self._pause()
        self.slider.setValue(self.slider.value() + direction)

    def _toggle_playing(self) -> None:
        if self._timer.isActive():
            self._pause()
            return
        if self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
        self.resume()
        self.play.show_icon("pause", "Pause")
        self._wait()

    def _wait(self) -> None:
        seconds = 1 + SECONDS_PER_WORD * len(self.text.text().split())
        self._timer.start(round(1000 * seconds / float(self.speed.currentData())))

    def _change_speed(self) -> None:
        self._tab.context.settings.setValue("speed", self.speed.currentData())
        if self._timer.isActive():
            self._wait()

    def _play_on(self) -> None:
        self.slider.setValue(self.slider.value() + 1)
        if self.slider.value() < self.slider.maximum():
            self._wait()
        else:
            self._pause()

    def _pause(self) -> None:
        self._timer.stop()
        self.play.show_icon("play", "Play")

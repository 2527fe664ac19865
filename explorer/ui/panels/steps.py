"""A sequence of pictures to step through: a walk-through, or the answers about a subgraph."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from explorer.figure.marks import Picture
from explorer.ui.tab import GraphTab, Page
from explorer.ui.widgets import STRETCH, IconButton, Slider, caption, choice, column, label, row

SECONDS_PER_WORD = 0.2
SPEEDS = {speed: f"{speed}×" for speed in ("0.5", "1", "2", "4", "8")}


class StepsPage(Page):
    """It belongs to one graph, and closes when that is edited."""

    def __init__(self, tab: GraphTab, name: str, steps: Sequence[Picture], *extras: QWidget) -> None:
        super().__init__()
        self._tab, self._name, self.steps = tab, name, steps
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
        controls = row(
            self.back, self.play, self.next, self.speed, self.slider, self.counter, *extras, grow=4
        )
        self.setLayout(column(controls, self.title, self.text, STRETCH, margin=8, spacing=4))
        self.setFocusProxy(self.slider)
        self.listen(tab.model.graph_changed, self._close)
        self.listen(tab.presenter.changed, self._follow_picture)
        self.resume()

    def _close(self) -> None:
        self._tab.close_page(self._name)

    def _follow_picture(self) -> None:
        """While the canvas shows something else, the caption is greyed out and playing stops."""
        on_canvas = self._tab.presenter.pinned_by is self
        self.title.setEnabled(on_canvas)
        self.text.setEnabled(on_canvas)
        if not on_canvas:
            self._pause()

    def resume(self) -> None:
        index = self.slider.value()
        step = self.steps[index]
        self.counter.setText(f"{index + 1} of {len(self.steps)}")
        self.title.setText(step.title)
        self.text.setText(step.text)
        self.back.setEnabled(index > 0)
        self.next.setEnabled(index < len(self.steps) - 1)
        self._tab.presenter.pin(step, self)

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

"""The field in which a label or a text is typed, right where it stands in the drawing."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QTextOption
from PySide6.QtWidgets import QTextEdit, QWidget

NARROWEST = 44
PADDING = 14
TAB_STEPS: dict[int, int] = {Qt.Key.Key_Tab: 1, Qt.Key.Key_Backtab: -1}


class TextField(QTextEdit):
    """Enter, or going elsewhere, keeps what was typed; Esc does not."""

    stepped = Signal(int)  # Tab asks for the next label, and Shift+Tab for the one before

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._keep: Callable[[str], object] | None = None
        self._middle, self._has_lines = QPointF(), False
        self.setAccessibleName("Label")
        self.setAcceptRichText(False)
        self.setLineWrapMode(QTextEdit.LineWrapMode.NoWrap)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDefaultTextOption(QTextOption(Qt.AlignmentFlag.AlignCenter))
        self.document().setDocumentMargin(2)
        self.textChanged.connect(self._fit)
        self.hide()

    def begin(self, text: str, middle: QPointF, has_lines: bool, keep: Callable[[str], object]) -> None:
        """`has_lines` lets Shift+Enter start a new line. `keep` gets the text if it was changed."""
        self._keep, self._middle, self._has_lines = keep, middle, has_lines
        self.setPlainText(text)
        self.document().setModified(False)
        self.selectAll()
        self.show()
        self.setFocus()
        self._fit()

    def finish(self, keeping: bool = True) -> None:
        keep, self._keep = self._keep, None
        if keep is None:
            return
        if self.hasFocus() and (canvas := self.parentWidget()) is not None:
            canvas.setFocus()
        self.hide()
        if keeping and self.document().isModified():
            keep(self.toPlainText() if self._has_lines else self.toPlainText().replace("\n", " "))

    def _fit(self) -> None:
        canvas, metrics = self.parentWidget(), self.fontMetrics()
        assert canvas is not None
        lines = self.toPlainText().split("\n")
        width = max(NARROWEST, PADDING + max(map(metrics.horizontalAdvance, lines)))
        height = len(lines) * metrics.lineSpacing() + PADDING * 2 // 3
        box = QRect(0, 0, min(width, canvas.width()), min(height, canvas.height()))
        box.moveCenter(self._middle.toPoint())
        box.moveLeft(max(min(box.left(), canvas.width() - box.width()), 0))
        box.moveTop(max(min(box.top(), canvas.height() - box.height()), 0))
        self.setGeometry(box)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.finish(keeping=False)
        elif event.key() in TAB_STEPS:
            self.finish()
            self.stepped.emit(TAB_STEPS[event.key()])
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
            # Left alone, an arrow key at the end of the text would go on to move the vertex.
            event.accept()
        elif self._has_lines and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        else:
            self.finish()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        # Whoever fetches a symbol from another program comes back to go on typing.
        if event.reason() != Qt.FocusReason.ActiveWindowFocusReason:
            self.finish()

"""Short questions."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QColorDialog,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QInputDialog,
    QMessageBox,
    QWidget,
)

from explorer.figure.export import FIGURE_FORMATS
from explorer.formats import FORMATS
from explorer.formats.files.catalogue import BY_EXTENSION
from explorer.ui.context import Context

Reply = tuple[str, QMessageBox.ButtonRole, Callable[[], object] | None]
ACCEPT, DISCARD, REJECT = (
    QMessageBox.ButtonRole.AcceptRole,
    QMessageBox.ButtonRole.DestructiveRole,
    QMessageBox.ButtonRole.RejectRole,
)
CANCEL: Reply = ("Cancel", REJECT, None)
GRAPH_ENDINGS = ("gz", "xz", "bz2", *(extension.removeprefix(".") for extension in BY_EXTENSION))


def present(dialog: QDialog) -> None:
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def buttons(dialog: QDialog, accept: str = "", reject: str = "Cancel") -> QDialogButtonBox:
    box = QDialogButtonBox()
    if accept:
        box.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
    box.addButton(reject, QDialogButtonBox.ButtonRole.RejectRole)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def ask(parent: QWidget, title: str, text: str, *answers: Reply) -> None:
    """The first answer is the default."""
    box = QMessageBox(QMessageBox.Icon.NoIcon, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    made = [box.addButton(name, role) for name, role, _ in answers]
    box.setDefaultButton(made[0])

    def answered() -> None:
        for answer_button, (_, _, action) in zip(made, answers, strict=True):
            if answer_button is box.clickedButton() and action is not None:
                action()

    box.finished.connect(answered)
    present(box)


def _input_dialog(parent: QWidget, title: str, question: str) -> QInputDialog:
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(question)
    return dialog


def ask_text(parent: QWidget, title: str, question: str, text: str, then: Callable[[str], object]) -> None:
    dialog = _input_dialog(parent, title, question)
    dialog.setTextValue(text)
    dialog.accepted.connect(lambda: then(dialog.textValue()))
    present(dialog)


def ask_which(
    parent: QWidget, title: str, question: str, names: list[str], typed: bool, then: Callable[[str], object]
) -> None:
    """With `typed`, any other text may be entered too."""
    dialog = _input_dialog(parent, title, question)
    dialog.setComboBoxItems(names)
    dialog.setComboBoxEditable(typed)
    dialog.accepted.connect(lambda: then(dialog.textValue()))
    present(dialog)


def ask_number(
    parent: QWidget,
    title: str,
    question: str,
    value: int,
    limits: tuple[int, int],
    then: Callable[[int], object],
) -> None:
    dialog = _input_dialog(parent, title, question)
    dialog.setIntRange(*limits)
    dialog.setIntValue(value)
    dialog.accepted.connect(lambda: then(dialog.intValue()))
    present(dialog)


def ask_colour(parent: QWidget, then: Callable[[int], object]) -> None:
    dialog = QColorDialog(QColor(0x56B4E9), parent)
    dialog.accepted.connect(lambda: then(dialog.currentColor().rgb() & 0xFFFFFF))
    present(dialog)


def _file_dialog(
    parent: QWidget, context: Context, title: str, then: Callable[[list[Path]], object]
) -> QFileDialog:
    dialog = QFileDialog(parent, title, context.text("folder"))

    def chosen() -> None:
        paths = [Path(name) for name in dialog.selectedFiles()]
        context.settings.setValue("folder", str(paths[0].parent))
        then(paths)

    dialog.accepted.connect(chosen)
    return dialog


def ask_to_open(
    parent: QWidget, context: Context, then: Callable[[list[Path]], object], title: str = "Open graphs"
) -> None:
    dialog = _file_dialog(parent, context, title, then)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    patterns = {kind.title: " ".join(f"*{end}" for end in kind.extensions) for kind in FORMATS.values()}
    # The content tells the format, so any file may be a graph.
    dialog.setNameFilters(
        ["All files (*)", *(f"{title} ({ends})" for title, ends in patterns.items() if ends)]
    )
    present(dialog)


def ask_to_save(
    parent: QWidget,
    context: Context,
    title: str,
    stem: str,
    kinds: Mapping[str, str],
    then: Callable[[Path], object],
) -> None:
    """`kinds` maps each title to its extension, which is added unless the name ends in one of that sort."""

    def complete(paths: list[Path]) -> None:
        # Qt adds it only to a name without any dot, and so not to "graph v1.2".
        typed, extension = paths[0], dialog.defaultSuffix()
        known = FIGURE_FORMATS if extension in FIGURE_FORMATS else GRAPH_ENDINGS
        if typed.suffix.lower().removeprefix(".") in (*kinds.values(), *known):
            then(typed)
        elif os.path.exists(path := typed.with_name(f"{typed.name.rstrip('.')}.{extension}")):
            replace: Reply = "Replace", DISCARD, lambda: then(path)
            ask(parent, title, f"{path.name} already exists. Replace it?", CANCEL, replace)
        else:
            then(path)

    dialog = _file_dialog(parent, context, title, complete)
    extensions = {f"{name} (*.{extension})": extension for name, extension in kinds.items()}
    first = next(iter(kinds.values()))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(extensions))
    dialog.setDefaultSuffix(first)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(extensions[chosen]))
    dialog.selectFile(f"{stem}.{first}")
    present(dialog)


def ask_folder(parent: QWidget, context: Context, title: str, then: Callable[[Path], object]) -> None:
    dialog = _file_dialog(parent, context, title, lambda paths: then(paths[0]))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    present(dialog)

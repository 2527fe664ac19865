"""The Help menu."""

from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from explorer.runtime.version import __version__
from explorer.ui.commands import palette
from explorer.ui.dialogs import prompts
from explorer.ui.dialogs.help import ManualDialog, ShortcutsDialog
from explorer.ui.tab import GraphTab
from explorer.ui.window.main import MainWindow

ABOUT = f"""Retract Explorer {__version__}, under the MIT licence.

It implements G. Ducoffe, “Beyond Helly graphs: the diameter problem on absolute retracts”.

It uses Qt for Python (LGPL), the font Inter (SIL Open Font License) and Lucide's icons (ISC licence)."""


def install(window: MainWindow, menu: QMenu) -> None:
    add = partial(window.commands.add, menu)

    def show_manual(_: GraphTab) -> None:
        # Not modal, so that the tour can be followed in the window.
        manual = window.findChild(ManualDialog) or ManualDialog(window)
        manual.show()
        manual.raise_()

    palette.install(window, menu)
    add("manual", "&Manual", show_manual, "F1", QKeySequence.StandardKey.HelpContents)
    add(
        "shortcuts",
        "&Shortcuts",
        lambda _: prompts.present(ShortcutsDialog(window, window.commands.named.values())),
        "Ctrl+/",
    )
    about = add(
        "about", "&About", lambda _: prompts.ask(window, "About", ABOUT, ("Close", prompts.REJECT, None))
    )
    about.setMenuRole(QAction.MenuRole.AboutRole)

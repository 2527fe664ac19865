"""What Ctrl+K finds: tabs, commands, properties, named graphs and recent files."""

import re
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from explorer.explain.gallery import EXAMPLES, Example, by_name
from explorer.properties import PROPERTIES
from explorer.ui.dialogs.palette import Entry, PaletteDialog
from explorer.ui.tab import GraphTab
from explorer.ui.window.main import MainWindow

NAME = "find anything"


def install(window: MainWindow, menu: QMenu) -> None:
    window.commands.add(
        menu, NAME, "&Find a command, property or graph…", partial(_show, window), "Ctrl+K", "Ctrl+Shift+P"
    )


def _show(window: MainWindow, tab: GraphTab) -> None:
    files = window.files

    def open_example(example: Example) -> None:
        files.open_made(lambda _: example.document(), example.title, example.notice)

    def named(name: str) -> Entry:
        return Entry(name, "Graph", partial(files.open_text, name), "Opens in a new tab.")

    entries = [
        *(
            Entry(each.model.name, "Open tab", partial(window.show_tab, each))
            for each in window.tabs
            if each is not tab
        ),
        *_commands(window),
        *(
            Entry(
                each.title,
                "Class" if each.is_class else "Number",
                partial(tab.highlighter.show_certificate, name) if tab.model.graph.n else None,
                each.definition,
                spellings=f"{name} {each.spellings}",
            )
            for name, each in PROPERTIES.items()
        ),
        *(
            Entry(each.title, "Gallery", partial(open_example, each), each.notice, spellings="graph")
            for each in EXAMPLES
        ),
        *map(named, by_name.further_names()),
        *(Entry(path.name, "Recent file", partial(files.open, path), str(path)) for path in files.recent),
    ]

    def with_typed(text: str) -> list[Entry]:
        """Such as C7, K3,3 or co-claw, of which there are too many to list."""
        is_name = re.search(r"\d|^co\W", text.lower()) and by_name.maker_of(text)
        return [named(text.strip()), *entries] if is_name else entries

    dialog = PaletteDialog(window, with_typed)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.show()


def _commands(window: MainWindow) -> Iterator[Entry]:
    menus = {menu.menuAction(): menu for menu in window.findChildren(QMenu)}
    commands = {action: name for name, action in window.commands.named.items() if name != NAME}

    def walk(actions: list[QAction], path: tuple[str, ...]) -> Iterator[Entry]:
        for action in actions:
            title = re.sub("&(.)", r"\1", action.text())
            if action in menus:
                yield from walk(menus[action].actions(), (*path, title))
            elif action in commands:
                keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
                tip = action.toolTip().removesuffix(f" ({keys})")
                yield Entry(
                    f"{title}  ✓" if action.isChecked() else title,
                    " > ".join(path),
                    action.trigger if action.isEnabled() else None,
                    "" if title.startswith(tip) else tip,
                    keys,
                    commands[action],
                )

    return walk(window.menuBar().actions(), ())

"""The window's commands: one registry for menus, tool bar, context menus and the sheet of shortcuts."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QLineEdit, QMenu, QWidget

from explorer.ui.context import Context
from explorer.ui.open_graph import EditMaker
from explorer.ui.tab import GraphTab

Keys = str | QKeySequence.StandardKey
Condition = Callable[[GraphTab], object]


def editing(make: EditMaker) -> Callable[[GraphTab], None]:
    return lambda tab: tab.model.edit(make)


def has_vertices(tab: GraphTab) -> bool:
    return tab.model.graph.n > 0


def has_selection(tab: GraphTab) -> bool:
    return bool(tab.model.selection)


def has_edges_chosen(tab: GraphTab) -> bool:
    return len(tab.model.selection.vertices) > 1 or len(tab.model.selection.edges) > 0


def selected(least: int, most: float = float("inf")) -> Condition:
    return lambda tab: least <= len(tab.model.selection.vertices) <= most


class Actions:
    def __init__(self, owner: QWidget, context: Context, current: Callable[[], GraphTab]) -> None:
        self._owner, self._context, self._current = owner, context, current
        self.named: dict[str, QAction] = {}
        self._icons: dict[QAction, str] = {}
        self._flags: list[tuple[Callable[[bool], None], Condition]] = []
        self._titles: dict[QAction, Callable[[GraphTab], str]] = {}

    def add(
        self,
        menu: QMenu,
        name: str,
        text: str,
        run: Callable[[GraphTab], object],
        *keys: Keys,
        icon: str = "",
        when: Condition | None = None,
        checked: Condition | None = None,
        title: Callable[[GraphTab], str] | None = None,
        tip: str = "",
    ) -> QAction:
        """`run` gets the current tab; `when`, `checked` and `title` are asked again at each refresh."""
        action = self.named[name] = QAction(text, self._owner, checkable=checked is not None)
        action.setShortcuts(_sequences(keys))
        plain = text.replace("&", "").removesuffix("…")
        action.setData(f"{menu.title().replace('&', '')}: {plain}")
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{tip or plain} ({shortcut})" if shortcut else tip or plain)
        action.triggered.connect(lambda: self._run(run))
        menu.addAction(action)
        # Its keys must work also while the menu bar is hidden.
        self._owner.addAction(action)
        menu.setToolTipsVisible(bool(tip) or menu.toolTipsVisible())
        if icon:
            self._icons[action] = icon
        for setter, ask in ((action.setEnabled, when), (action.setChecked, checked)):
            if ask is not None:
                self._flags.append((setter, ask))
        if title is not None:
            self._titles[action] = title
        return action

    def _run(self, run: Callable[[GraphTab], object]) -> None:
        try:
            self._finish_typing()
            run(self._current())
        except Exception as error:
            self._context.complain(error)
        self.refresh()

    def _finish_typing(self) -> None:
        """A shortcut or the tool bar leaves the focus where it is, yet Save must not miss the last word."""
        self._current().canvas.field.finish()
        if isinstance(field := self._owner.focusWidget(), QLineEdit) and field.isModified():
            field.editingFinished.emit()

    def add_option(self, menu: QMenu, key: str, text: str, default: bool, *keys: Keys) -> None:
        """A remembered switch."""
        context = self._context
        self.add(
            menu,
            key,
            text,
            lambda _: context.set_option(key, not context.flag(key, default)),
            *keys,
            checked=lambda _: context.flag(key, default),
        )

    def add_choices(self, menu: QMenu, key: str, choices: Mapping[str, str]) -> None:
        """A remembered choice; the first is the default."""
        context, group, default = self._context, QActionGroup(menu), next(iter(choices))

        def add_choice(value: str) -> QAction:
            return self.add(
                menu,
                f"{key} {value}",
                choices[value],
                lambda _: context.set_option(key, value),
                checked=lambda _: context.text(key, default) == value,
            )

        for value in choices:
            group.addAction(add_choice(value))

    def refresh(self) -> None:
        tab = self._current()
        for setter, ask in self._flags:
            setter(bool(ask(tab)))
        for action, title in self._titles.items():
            action.setText(title(tab))

    def recolour(self) -> None:
        for action, icon in self._icons.items():
            action.setIcon(self._context.icon(icon))
            action.setIconVisibleInMenu(False)


def _sequences(keys: Sequence[Keys]) -> list[QKeySequence]:
    """The platform's own bindings, without repeats: Qt ignores a shortcut that it finds twice."""
    found = [
        each
        for key in filter(None, keys)
        for each in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    return list({each.toString(): each for each in found}.values())

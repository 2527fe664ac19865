"""Closing, listing and reopening tabs: in the File menu, and on the tab bar."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from explorer.ui.widgets import without_mnemonics
from explorer.ui.window.main import MainWindow
from explorer.ui.window.session import RESTORES

CLOSING = ("close", "close others", "close all")


def install(window: MainWindow, menu: QMenu) -> None:
    add = partial(window.commands.add, menu)
    add("close", "&Close tab", window.close_tab, "Ctrl+W", QKeySequence.StandardKey.Close)
    add(
        "close others",
        "Close ot&hers",
        lambda tab: window.close_tabs([other for other in window.tabs if other is not tab]),
        when=lambda _: len(window.tabs) > 1,
    )
    add("close all", "Close all ta&bs", lambda _: window.close_tabs(window.tabs), "Ctrl+Shift+W")
    add(
        "reopen tabs",
        "Reopen the tabs of last ti&me",
        lambda _: window.session.restore(),
        when=lambda _: window.session.earlier,
    )
    window.commands.add_option(menu, RESTORES, "Reopen them at each start", True)

    window.tab_list.setMenu(listing := QMenu(window))
    listing.setStyleSheet("QMenu { menu-scrollable: 1; }")
    listing.aboutToShow.connect(partial(_list_tabs, window, listing))
    bar = window.tab_widget.tabBar()
    bar.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
    bar.customContextMenuRequested.connect(partial(_offer_closing, window))


def _list_tabs(window: MainWindow, menu: QMenu) -> None:
    menu.clear()
    for tab in window.tabs:
        entry = menu.addAction(
            without_mnemonics(tab.model.name[:90]) + (" •" if tab.model.history.modified else "")
        )
        entry.setCheckable(tab is window.tab)
        entry.setChecked(tab is window.tab)
        entry.triggered.connect(lambda _=False, tab=tab: window.show_tab(tab))
    menu.addSeparator()
    menu.addActions([window.commands.named[name] for name in CLOSING[1:]])


def _offer_closing(window: MainWindow, place: QPoint) -> None:
    bar = window.tab_widget.tabBar()
    if (index := bar.tabAt(place)) >= 0:
        window.show_tab(window.tabs[index])
        menu = QMenu(window)
        menu.addActions([window.commands.named[name] for name in CLOSING])
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(bar.mapToGlobal(place))

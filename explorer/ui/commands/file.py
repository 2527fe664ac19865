"""The File menu."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from explorer import formats
from explorer.figure.marks import Picture
from explorer.properties.analysis import vertex_columns
from explorer.ui.commands import tabs
from explorer.ui.dialogs import prompts
from explorer.ui.dialogs.export import ExportDialog, copy_figure
from explorer.ui.dialogs.panels import Panel, PanelsDialog
from explorer.ui.panels.steps import MOST_STEPS_EXPORTED, StepsPage
from explorer.ui.tab import GraphTab, blank_document
from explorer.ui.widgets import without_mnemonics
from explorer.ui.window.actions import has_vertices
from explorer.ui.window.main import MainWindow
from explorer.ui.window.reading import add_vertex_table

Key = QKeySequence.StandardKey


def install(window: MainWindow, menu: QMenu) -> None:
    add, files, context = partial(window.commands.add, menu), window.files, window.context

    def open_files(_: GraphTab) -> None:
        prompts.ask_to_open(window, context, lambda paths: list(map(files.open, paths)))

    add("new", "&New", lambda _: window.add_tab(blank_document(), "Untitled"), Key.New, icon="file-plus")
    add("open", "&Open…", open_files, Key.Open, icon="folder-open")
    recent = menu.addMenu("Open &recent")
    recent.aboutToShow.connect(partial(_list_recent, window, recent))
    add(
        "add table",
        "Add vertex tab&le…",
        lambda tab: prompts.ask_to_open(
            window, context, lambda paths: add_vertex_table(tab, paths[0]), "Add vertex table"
        ),
        when=has_vertices,
        tip="Attributes from a CSV file or a workbook that has a row for each vertex",
    )
    menu.addSeparator()
    add("save", "&Save", files.save, Key.Save, icon="save")
    add("save as", "Save &as…", files.save_as, Key.SaveAs, "Ctrl+Shift+S")
    menu.addSeparator()
    add(
        "export",
        "&Export figure…",
        lambda tab: prompts.present(ExportDialog(tab)),
        "Ctrl+E",
        icon="image-down",
    )
    panels: list[Panel] = []

    def forget_closed_tabs() -> None:
        panels[:] = [panel for panel in panels if panel.tab in window.tabs]

    def export_panels(tab: GraphTab) -> None:
        forget_closed_tabs()
        prompts.present(PanelsDialog(tab, panels, window.tabs, _steps_of))

    window.changed.connect(forget_closed_tabs)
    add(
        "export panels",
        "Export several &panels…",
        export_panels,
        "Ctrl+Shift+E",
        when=has_vertices,
        tip="One figure, with panels (a), (b), ... from open tabs, witnesses or steps",
    )
    add("export graph", "Export &graph…", partial(_export_graph, window))
    add("export table", "Export &vertex table…", _export_table)
    add("copy image", "Copy figure as &image", partial(copy_figure, "png"), "Ctrl+Shift+C")
    add("copy svg", "Copy &figure as SVG", partial(copy_figure, "svg"))
    add("copy tikz", "Copy figure as &TikZ", partial(copy_figure, "tikz"))
    menu.addSeparator()
    tabs.install(window, menu)
    menu.addSeparator()
    add("quit", "&Quit", lambda _: window.close(), "Ctrl+Q", Key.Quit).setMenuRole(QAction.MenuRole.QuitRole)


def _steps_of(tab: GraphTab) -> list[Picture]:
    """A witness may have a step for each vertex, and each is drawn when it is asked for."""
    pages = (page for page in tab.pages.values() if isinstance(page, StepsPage))
    return [step for page in pages if len(page.steps) <= MOST_STEPS_EXPORTED for step in page.steps]


def _list_recent(window: MainWindow, menu: QMenu) -> None:
    menu.clear()
    for path in window.files.recent:
        menu.addAction(without_mnemonics(str(path))).triggered.connect(
            lambda _=False, path=path: window.files.open(path)
        )
    if menu.isEmpty():
        menu.addAction("None yet").setEnabled(False)


def _export_graph(window: MainWindow, tab: GraphTab) -> None:
    writable = [kind for kind in formats.FORMATS.values() if kind.writable and kind.name != "retract"]
    writable.sort(key=lambda kind: kind.name != "graphml")
    kinds = {kind.title: kind.extensions[0].removeprefix(".") for kind in writable}
    prompts.ask_to_save(
        window, window.context, "Export graph", tab.model.stem, kinds, partial(window.files.write_copy, tab)
    )


def _export_table(tab: GraphTab) -> None:
    def write(path: Path) -> None:
        analysis, attributes = tab.live.analysis, tab.model.document.attributes("vertex")
        tab.context.writer.write(
            path,
            lambda progress: formats.write_vertex_table(
                path, analysis.graph, vertex_columns(analysis, attributes), progress
            ),
        )

    prompts.ask_to_save(
        tab,
        tab.context,
        "Export vertex table",
        f"{tab.model.stem}-vertices",
        {"CSV": "csv", "Excel workbook": "xlsx", "Tab-separated": "tsv"},
        write,
    )

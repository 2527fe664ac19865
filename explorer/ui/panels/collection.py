"""Many graphs as a list, a grid or a plot, to sort, filter, step through and save."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSize
from PySide6.QtWidgets import QBoxLayout, QLineEdit, QMenu, QPushButton, QStackedWidget, QTabBar, QTableView

from explorer import formats, query
from explorer.algorithms.layout.placing import laid_out
from explorer.algorithms.small.batch import Batch
from explorer.explain.comparisons import copy_picture
from explorer.figure.marks import Picture
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES, Property
from explorer.properties.collections import numbers, pieces, write_values
from explorer.runtime.arrays import Longs
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted
from explorer.ui.dialogs import prompts
from explorer.ui.jobs import describe
from explorer.ui.panels.members import SMALL, Grid, Members
from explorer.ui.panels.tables import sort_order, table_view
from explorer.ui.tab import GraphTab, Page
from explorer.ui.widgets import column, label, row, tooltip, without_mnemonics

FIRST_COLUMNS = ("vertices", "edges", "diameter", "radius", "chromatic_number")
LIST, GRID, PLOT = range(3)
EXPRESSIONS = (
    "Join properties by and, or, not, implies, comparisons and arithmetic. The analysis panel gives their "
    'names. free_of(H) takes a name such as claw or P5, graph6, or the title of a tab: free_of("Untitled").'
)

MoveOn = Callable[[GraphTab, Document, str], object]  # shows another graph in the tab, and keeps any edits
OpenGraphs = Callable[[], Mapping[str, Graph]]


class MembersPage(Page):
    """What a file of many graphs and the matches of a search have in common."""

    is_kept = True

    def __init__(
        self, tab: GraphTab, documents: Sequence[Document], name: str, move_on: MoveOn, shown: int = 0
    ) -> None:
        from explorer.ui.panels.scatter import Scatter

        super().__init__()
        self._tab, self._name, self._move_on, self._jobs = tab, name, move_on, tab.context.jobs
        self.shown = shown if len(documents) else -1
        self._matches: Longs = np.arange(len(documents))
        self._query: query.Query | None = None
        self._selecting = False
        self.rows = Members(tab.context, documents, self)
        self.rows.show_columns([PROPERTIES[name] for name in FIRST_COLUMNS])
        self.view, self.grid, self.scatter = (
            table_view(self.rows, SMALL[1] + 2),
            Grid(self.rows),
            Scatter(tab.context),
        )
        self.view.setIconSize(QSize(*SMALL))
        self.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.view.horizontalHeader().setMinimumSectionSize(116)
        self.view.horizontalHeader().sortIndicatorChanged.connect(self._sort)
        self.view.selectionModel().currentRowChanged.connect(lambda index: self._pick(index.row()))
        self.grid.selectionModel().currentChanged.connect(
            lambda index: self._pick(self.grid.cells.place(index))
        )
        self.grid.rewrapped.connect(self._select)
        self.scatter.axes_changed.connect(self._plot)
        self.scatter.picked.connect(self._step_to)
        self._stack, self.views = QStackedWidget(), QTabBar(drawBase=False, usesScrollButtons=False)
        for title, view in (("List", self.view), ("Grid", self.grid), ("Plot", self.scatter)):
            self._stack.addWidget(view)
            self.views.addTab(title)
        self.views.currentChanged.connect(self._switch)
        for table in (self.view, self.grid):
            self.rows.filled.connect(table.viewport().update)
            table.verticalScrollBar().valueChanged.connect(self.rows.refocus)

        self.expression = QLineEdit(clearButtonEnabled=True)
        self.expression.setToolTip(tooltip(EXPRESSIONS))
        self.count, self.problem = label(role="muted"), label(role="problem", wrap=True)
        self.problem.setContentsMargins(8, 0, 8, 6)
        self.problem.hide()
        self.columns, self.save = QPushButton("Columns"), QPushButton("Save")
        self.columns.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(partial(self._list_columns, menu))
        self.save.setMenu(menu := QMenu(self))
        menu.addAction("These graphs…", self._save)
        menu.addAction("Their values, as CSV…", self._export)
        self.setFocusProxy(self.view)
        self.listen(tab.context.theme_changed, self.rows.forget)
        self.listen(tab.context.theme_changed, self._plot)
        self._select()

    def _arrange(self, *controls: QBoxLayout) -> None:
        self.setLayout(column(*controls, self.problem, self._stack, spacing=0, grow=len(controls) + 1))

    def _refuse(self, error: Exception) -> None:
        self.problem.setText(describe(error))
        self.problem.show()

    def _switch(self, view: int) -> None:
        self._stack.setCurrentIndex(view)
        self.setFocusProxy(self._stack.currentWidget() or self.view)
        self.rows.refocus()
        self._select()
        self._plot()

    def _list_columns(self, menu: QMenu) -> None:
        menu.clear()
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        shown = {each.name: each for each in self.rows.columns}
        kinds = menu.addMenu("Numbers"), menu.addMenu("Classes")
        menu.addSeparator()
        others = sorted(
            (each for each in PROPERTIES.values() if each.name not in shown),
            key=lambda each: each.title.lower(),
        )
        for each in (*shown.values(), *others):
            action = (menu if each.name in shown else kinds[each.is_class]).addAction(
                without_mnemonics(each.title)
            )
            action.setCheckable(each.name in shown)
            action.setChecked(each.name in shown)
            action.triggered.connect(lambda _, each=each: self.toggle_column(each))

    def toggle_column(self, described: Property) -> None:
        others = [each for each in self.rows.columns if each.name != described.name]
        self._show_columns(others if len(others) < len(self.rows.columns) else [*others, described])
        self.views.setCurrentIndex(LIST)

    def _show_columns(self, columns: Sequence[Property]) -> None:
        """The sorting follows its column, and ends with it."""
        header, key = self.view.horizontalHeader(), self.grid.cells.caption
        section, direction = header.sortIndicatorSection(), header.sortIndicatorOrder()
        self.rows.show_columns(columns)
        if key is not None:
            section = columns.index(key) + 1 if key in columns else -1
        header.setSortIndicator(section, direction)
        self._select()

    def _pick(self, place: int | None) -> None:
        if place is not None and place >= 0 and not self._selecting:
            self._step_to(int(self.rows.order[place]))

    def _select(self, scrolling: bool = True) -> None:
        """Puts the cursor on the graph that is shown."""
        self._selecting = True
        for table in (self.view, self.grid):
            table.setAutoScroll(scrolling)
        for place in np.flatnonzero(self.rows.order == self.shown).tolist():
            self.view.selectRow(place)
            self.grid.setCurrentIndex(self.grid.cells.index(*divmod(place, self.grid.cells.across)))
        for table in (self.view, self.grid):
            table.setAutoScroll(True)
        self._selecting = False

    def _step_to(self, item: int) -> None:
        if item == self.shown:
            return
        tab, documents, wanted, self.shown = self._tab, self.rows.documents, self._query, item

        def work(progress: Progress) -> tuple[Document, Picture | None]:
            document = laid_out(documents[item], progress=progress)
            return document, None if wanted is None else copy_picture(document.graph, wanted, progress)

        def show(result: tuple[Document, Picture | None]) -> None:
            tab.canvas.stays_fitted = True
            document = replace(result[0], highlights=tab.model.document.highlights)
            self._move_on(tab, document, member_title(self._name, item))
            if result[1] is not None:
                tab.presenter.pin(result[1], self)

        self._jobs.start(self, "step", "Opening", work, show)

    def _sort(self) -> None:
        (section, descending), documents, items = sort_order(self.view), self.rows.documents, self._matches
        key = self.rows.columns[section - 1] if 0 < section <= len(self.rows.columns) else None
        self.grid.cells.caption = key

        def work(progress: Progress) -> Longs:
            keys = items if key is None else numbers(key, documents, items, progress)
            return items[np.argsort(-keys if descending and section >= 0 else keys, kind="stable")]

        self._jobs.start(self, "sort", "Sorting", work, self._show)

    def _show(self, order: Longs) -> None:
        self.rows.show_order(order)
        if len(order) and self.shown not in order:
            self._step_to(int(order[0]))
        self._select()
        self.view.scrollToTop()
        self.grid.scrollToTop()

    def _plot(self) -> None:
        from explorer.ui.panels.scatter import Points, points_of

        self._jobs.drop(self, "plot")
        if self.views.currentIndex() != PLOT:
            return
        axes = [PROPERTIES[box.currentData()] for box in (self.scatter.across, self.scatter.up)]
        documents, items = self.rows.documents, self._matches

        def work(progress: Progress) -> Points:
            return points_of(items, *(numbers(each, documents, items, progress) for each in axes))

        def end(finished: bool) -> None:
            if not finished:
                self.scatter.note.setText("Stopped.")

        self.scatter.show_points(None)
        self._jobs.start(self, "plot", "Plotting", work, self.scatter.show_points, on_end=end)

    def _save(self) -> None:
        def write(path: Path, documents: Sequence[Document], items: Longs, progress: Progress) -> None:
            formats.write_documents(_each(documents, items, progress), path, progress=progress)

        self._write("Save these graphs", "matches", {"graph6": "g6", "sparse6": "s6"}, write)

    def _export(self) -> None:
        self._write("Export the values", "values", {"CSV": "csv"}, partial(write_values, self.rows.columns))

    def _write(
        self,
        title: str,
        ending: str,
        kinds: Mapping[str, str],
        write: Callable[[Path, Sequence[Document], Longs, Progress], None],
    ) -> None:
        context, documents, items = self._tab.context, self.rows.documents, self.rows.order

        def chosen(path: Path) -> None:
            told = f"Wrote {counted(len(items), 'graph')} to {path}."
            context.writer.write(path, partial(write, path, documents, items), lambda _: context.tell(told))

        prompts.ask_to_save(self, context, title, f"{Path(self._name).stem}-{ending}", kinds, chosen)


class CollectionPage(MembersPage):
    def __init__(
        self,
        tab: GraphTab,
        documents: Sequence[Document],
        name: str,
        move_on: MoveOn,
        graphs: OpenGraphs,
        shown: int = 0,
    ) -> None:
        super().__init__(tab, documents, name, move_on, shown)
        self._graphs = graphs
        self.count.setText(counted(len(documents), "graph"))
        self.expression.setPlaceholderText("Filter, such as: bipartite_retract and diameter >= 3")
        self.expression.returnPressed.connect(self._filter)
        self.expression.textChanged.connect(lambda text: None if text else self._filter())
        self._arrange(row(self.views, self.expression, self.count, self.columns, self.save, margin=6, grow=1))

    def _filter(self) -> None:
        text, documents, graphs = self.expression.text().strip(), self.rows.documents, self._graphs()
        self.problem.hide()

        def work(progress: Progress) -> tuple[Longs, query.Query | None]:
            items = np.arange(len(documents))
            if not text:
                return items, None
            wanted, found, quiet = query.parse(text, graphs), [items[:0]], progress.unheard()
            for members, piece in pieces(documents, items, "Filtering", progress):
                if isinstance(piece, Batch):
                    found += [members[places] for places, _ in wanted.matching(piece, quiet)]
                elif wanted.matches(piece, quiet):
                    found.append(members)
            return np.concatenate(found), wanted

        def take(result: tuple[Longs, query.Query | None]) -> None:
            self._matches, self._query = result
            total = counted(len(documents), "graph")
            self.count.setText(f"{len(self._matches):,} of {total}" if text else total)
            self._show(self._matches)
            self._sort()
            self._plot()

        self._jobs.start(self, "filter", "Filtering", work, take, self._refuse)


def member_title(name: str, item: int) -> str:
    return f"{name}, graph {item + 1}"


def _each(documents: Sequence[Document], items: Longs, progress: Progress) -> Iterator[Document]:
    for done, item in enumerate(items):
        progress.report(done / len(items), "Saving")
        yield documents[int(item)]

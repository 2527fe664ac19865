"""Every method for the diameter that applies, run on the current graph."""

from PySide6.QtWidgets import QDialog, QHeaderView, QTreeWidget, QTreeWidgetItem

from explorer.algorithms.distances import METHODS, Comparison, compare_methods
from explorer.properties.analysis import size_summary
from explorer.runtime.words import duration
from explorer.ui.charts import TimeChart
from explorer.ui.dialogs.prompts import buttons
from explorer.ui.jobs import describe
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import column, configured, label, row, tooltip


class CompareDialog(QDialog):
    def __init__(self, tab: GraphTab) -> None:
        super().__init__(tab)
        self.setWindowTitle("Compare methods")
        self._jobs, graph = tab.context.jobs, tab.model.graph
        self._timed: dict[str, float] = {}
        self.table = configured(QTreeWidget(), rootIsDecorated=False, alternatingRowColors=True)
        self.table.setHeaderLabels(["Method", "Diameter", "Unchecked", "Time", "Remark"])
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.chart = TimeChart(tab.context)
        self.chart.setFixedHeight(220)
        self.state = label("Running…", "muted", wrap=True)
        heading = label(f"The diameter of {tab.model.title}: {size_summary(graph)}", "heading", wrap=True)
        self.setLayout(
            column(
                heading,
                self.table,
                self.chart,
                row(self.state, buttons(self, reject="Close"), grow=0),
                margin=14,
                spacing=10,
            )
        )
        self.resize(940, 540)
        self.finished.connect(self._stop)
        self._jobs.stream(
            self,
            "compare",
            "Comparing",
            lambda progress: compare_methods(graph, progress=progress),
            self._add,
            lambda error: self.state.setText(describe(error)),
            lambda done: self.state.setText("Done. The time axis is logarithmic.") if done else None,
        )

    def _stop(self) -> None:
        self._jobs.drop(self)

    def _add(self, result: Comparison) -> None:
        method, seconds = METHODS[result.method], result.seconds
        value = "–" if seconds is None else "∞" if result.value is None else f"{result.value:,}"
        raw = "" if result.unchecked is None else f"{result.unchecked:,}"
        item = QTreeWidgetItem(
            [method.title, value, raw, "–" if seconds is None else duration(seconds), result.remark]
        )
        item.setToolTip(0, tooltip(method.description))
        item.setToolTip(
            2, tooltip("The answer of the paper's algorithm alone. Outside its class it can be wrong.")
        )
        item.setToolTip(4, tooltip(result.remark))
        self.table.addTopLevelItem(item)
        if seconds is not None:
            self._timed[method.title] = seconds
            self.chart.show_times(list(self._timed), list(self._timed.values()))

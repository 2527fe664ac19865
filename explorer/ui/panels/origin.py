"""Opens the panel of a built graph: at once when it is new, and from its saved origin later."""

from functools import partial

from explorer.algorithms.hulls import Hull
from explorer.explain.constructions import Built, rebuilt
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Progress
from explorer.ui.panels import retract
from explorer.ui.panels.hull import HullPage
from explorer.ui.tab import GraphTab


def open_panel(tab: GraphTab, built: Built) -> None:
    page = HullPage(tab, built) if isinstance(built, Hull) else retract.RetractPage(tab, built)
    page.reopen = partial(open_panel, tab, built)
    tab.open_page(built.title if isinstance(built, Hull) else retract.TITLE, page)
    if tab.model.graph is not built.graph:
        page.follow_graph()
        page.resume()


def has_origin(tab: GraphTab) -> bool:
    return tab.model.document.valid_origin is not None


def restore_panel(tab: GraphTab) -> None:
    """A file's word is not taken for the checklist: the graph is built and verified again."""
    document = tab.model.document

    def work(progress: Progress) -> Built:
        try:
            return rebuilt(document, progress)
        except ExplorerError as cause:
            raise ExplorerError(
                f"The graph is whole, but how it was built cannot be shown: {cause}."
            ) from cause

    if has_origin(tab):
        tab.run("origin", "Checking how it was built", work, lambda built: open_panel(tab, built))

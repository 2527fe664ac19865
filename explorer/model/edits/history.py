"""What can be undone and redone, and whether it all is saved."""

from explorer.model.edits.changes import Edit, Selection


class History:
    """Hands out the edit to apply; the caller moves on with `undone` or `redone` once it is applied."""

    def __init__(self) -> None:
        self._past: list[tuple[Edit, Edit]] = []  # each edit, and the one that undoes it
        self._future: list[tuple[Edit, Edit]] = []
        self._origin = object()
        self._saved: object = self._origin

    def record(self, edit: Edit, before: Selection, after: Selection) -> None:
        backward = Edit(edit.title, edit.change.inverse(), before)
        self._past.append((Edit(edit.title, edit.change, after), backward))
        self._future.clear()

    @property
    def next_undo(self) -> Edit | None:
        return self._past[-1][1] if self._past else None

    @property
    def next_redo(self) -> Edit | None:
        return self._future[-1][0] if self._future else None

    def undone(self) -> None:
        self._future.append(self._past.pop())

    def redone(self) -> None:
        self._past.append(self._future.pop())

    @property
    def state(self) -> object:
        """Stands for the present document, so that a slow save can say afterwards which one it wrote."""
        return self._past[-1] if self._past else self._origin

    def mark_saved(self, state: object) -> None:
        self._saved = state

    @property
    def modified(self) -> bool:
        return self._saved is not self.state

"""Errors whose message is written for the user, and the limits past which input is refused."""

MAX_VERTICES = 10_000_000
MAX_EDGES = 50_000_000
MAX_FILE_BYTES = 2 * 1024**3
MAX_NESTING = 100
MAX_CONSTRUCTED_VERTICES = 2_000_000
MAX_HULL_VERTICES = 10_000
MAX_HULL_DISTANCES = 1_000_000  # the hull's vertices times the input's


class ExplorerError(ValueError):
    """Something is wrong with the input. The message names the cause."""

    def __reduce__(self) -> tuple[object, ...]:
        # By default unpickling calls the class with the message, which a subclass may not take.
        return ValueError.__new__, (type(self), *self.args), self.__dict__


class LimitError(ExplorerError):
    """The input, or what it asks for, is past a stated limit."""


def check_size(vertices: int = 0, edges: int = 0) -> None:
    if vertices > MAX_VERTICES:
        raise LimitError(f"{vertices:,} vertices are past the limit of {MAX_VERTICES:,} vertices")
    if edges > MAX_EDGES:
        raise LimitError(f"{edges:,} edges are past the limit of {MAX_EDGES:,} edges")


def check_constructed_size(vertices: int, edges: int = 0, exact: bool = True) -> None:
    if vertices > MAX_CONSTRUCTED_VERTICES:
        raise LimitError(
            f"the result would have {'' if exact else 'about '}{vertices:,} vertices, past the limit of "
            f"{MAX_CONSTRUCTED_VERTICES:,} vertices for a constructed graph"
        )
    check_size(edges=edges)

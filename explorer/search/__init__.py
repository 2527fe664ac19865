"""Filter expressions over graphs."""

from explorer.search.expressions import Query, parse

__all__ = ["Query", "parse"]

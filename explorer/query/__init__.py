"""Filter expressions over graphs."""

from explorer.query.expressions import Query, parse

__all__ = ["Query", "parse"]

"""Filter expressions over graphs."""

from explorer.search.expressions import Query, parse
from explorer.search.fields import FIELDS, Field

__all__ = ["FIELDS", "Field", "Query", "parse"]

"""Expressions over graphs, and the search through all small graphs."""

from explorer.query.expressions import parse
from explorer.query.matching import Query

__all__ = ["Query", "parse"]

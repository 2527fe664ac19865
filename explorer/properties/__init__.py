"""What can be asked about a graph, and the running of it."""

from explorer.properties.row import Cost, Property
from explorer.properties.table import PROPERTIES, named, rows_of
from explorer.properties.verdicts import recognise

__all__ = ["PROPERTIES", "Cost", "Property", "named", "recognise", "rows_of"]

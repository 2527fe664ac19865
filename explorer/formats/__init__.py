"""Reading and writing graphs. docs/formats.md describes each format."""

from explorer.formats.catalogue import FORMATS, Format
from explorer.formats.collection import open_collection
from explorer.formats.common.options import Ambiguous, Choice, FormatError, ReadOptions
from explorer.formats.graph6 import graph6_line
from explorer.formats.reading import READ_FLAGS, read_document, read_documents, read_text
from explorer.formats.vertex_table import write_vertex_table
from explorer.formats.writing import output_format, to_text, write_document, write_documents

__all__ = [
    "FORMATS",
    "READ_FLAGS",
    "Ambiguous",
    "Choice",
    "Format",
    "FormatError",
    "ReadOptions",
    "graph6_line",
    "open_collection",
    "output_format",
    "read_document",
    "read_documents",
    "read_text",
    "to_text",
    "write_document",
    "write_documents",
    "write_vertex_table",
]

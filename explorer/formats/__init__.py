"""Reading and writing graphs. docs/formats.md describes each format."""

from explorer.formats.common.options import Ambiguous, Choice, FormatError, ReadOptions
from explorer.formats.files.catalogue import FORMATS, Format
from explorer.formats.files.collection import open_collection
from explorer.formats.files.losses import keeping_original
from explorer.formats.files.reading import (
    READ_FLAGS,
    TableReading,
    read_document,
    read_documents,
    read_text,
    read_vertex_table,
)
from explorer.formats.files.vertex_table import write_vertex_table
from explorer.formats.files.writing import output_format, to_text, write_document, write_documents
from explorer.formats.graph6 import graph6_line
from explorer.formats.vertex_data import VertexTable

__all__ = [
    "FORMATS",
    "READ_FLAGS",
    "Ambiguous",
    "Choice",
    "Format",
    "FormatError",
    "ReadOptions",
    "TableReading",
    "VertexTable",
    "graph6_line",
    "keeping_original",
    "open_collection",
    "output_format",
    "read_document",
    "read_documents",
    "read_text",
    "read_vertex_table",
    "to_text",
    "write_document",
    "write_documents",
    "write_vertex_table",
]

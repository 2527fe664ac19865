"""Graphs, documents and their edits. Nothing here knows of algorithms, files or Qt."""

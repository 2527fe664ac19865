"""Edits as small reversible changes to a document, and their history. Nothing here knows of Qt."""

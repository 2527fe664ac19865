"""Proper colourings and the chromatic number."""

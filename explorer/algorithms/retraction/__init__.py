"""Retractions onto a subgraph, and hosts that have none."""

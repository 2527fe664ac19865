"""Searches, orders, cliques and the SAT solver, on which the other algorithms build."""

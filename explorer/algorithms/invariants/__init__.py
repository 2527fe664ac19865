"""Numbers of a graph. Each function gives an `Answer`, or yields ever better ones."""

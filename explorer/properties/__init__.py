"""What can be asked about a graph, and the running of it."""

"""Many small graphs at once. Each is a row of integers, whose bits are the neighbours of one vertex."""

"""The reordered adjacency matrix."""

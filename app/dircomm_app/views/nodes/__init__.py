"""Finding a node, and its card."""

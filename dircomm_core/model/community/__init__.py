"""A directional community, and its measures."""

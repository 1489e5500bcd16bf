"""The grid of the explorer, its header and its tabs."""

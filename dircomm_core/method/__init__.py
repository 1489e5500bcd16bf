"""Finding communities: paths, harvesting, refinement and levels."""

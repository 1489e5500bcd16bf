"""The map of communities, and the lists of its flows and bridges."""

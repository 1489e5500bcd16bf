"""A directed network in memory: the user's labels over a graph of integer roles."""

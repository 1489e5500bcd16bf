"""Formats that describe a graph: its nodes, their attributes, and the direction of its edges."""

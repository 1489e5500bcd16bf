"""Refinement of a harvest: moves, merges and splits, belief propagation, and overlap."""

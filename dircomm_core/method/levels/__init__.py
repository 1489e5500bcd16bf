"""Coarser and finer levels around a harvest."""

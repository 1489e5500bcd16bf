"""A harvest, and the levels of its hierarchy."""

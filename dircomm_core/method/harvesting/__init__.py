"""Harvesting: grow a community, take its edges out of Q, and go on from the next seed."""

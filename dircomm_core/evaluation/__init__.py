"""Networks with planted communities, and scores against a known answer."""

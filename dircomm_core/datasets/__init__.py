"""Example networks, and networks with planted communities."""

"""How communities relate: the flows between them, the nodes that bridge them, and their map."""

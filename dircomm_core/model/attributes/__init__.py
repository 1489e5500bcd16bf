"""Node attributes as text, as words and as categories, and which of them describe a node."""

"""Questions about a finished harvest."""

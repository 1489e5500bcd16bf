"""The explorer as one HTML file, in which drivers stand in for the views' Python sides."""

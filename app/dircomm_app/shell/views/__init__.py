"""The views that the server adds to the explorer."""

"""The timeline, and the window of time that filters the matrix and the map."""

"""For each view of the page, a function that gives its data and a script that drives it."""

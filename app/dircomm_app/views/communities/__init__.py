"""The communities as a table, as points, one by one, and against other groupings."""

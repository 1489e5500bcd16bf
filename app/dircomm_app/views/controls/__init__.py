"""Starting, steering and checking a harvest."""

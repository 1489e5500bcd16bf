"""Files of rows and columns: finding their layout, and reading them in batches."""

"""The Panel app: `state` is what a visitor has done, and `views` show it."""

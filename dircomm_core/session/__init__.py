"""A user's work on a harvest: what is on screen (`ViewState`), what they made (`Edits`), and how
both are written to links and files."""

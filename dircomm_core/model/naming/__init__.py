"""The automatic names of communities: words become `phrases`, marking `terms`, and `names`."""

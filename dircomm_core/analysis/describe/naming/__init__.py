"""What communities are called: text becomes `words`, `phrases`, marking `terms`, and `names`."""

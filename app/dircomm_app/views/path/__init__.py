"""A community growing along its path."""

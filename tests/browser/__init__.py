"""A package, so that all its tests share one browser, which ends before any other test."""

"""When edges and nodes date from, how communities rise and fade, and windows of time.

A moment is a count of seconds since 1970 in UTC, and `UNDATED` stands for none.
"""

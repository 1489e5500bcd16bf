"""dircomm's own way along the levels, which needs no parameters. None of it is in the paper."""

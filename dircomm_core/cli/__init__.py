"""The `dircomm` command."""

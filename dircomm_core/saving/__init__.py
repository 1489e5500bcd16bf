"""The `.dircomm` file. docs/file-format.md specifies it."""

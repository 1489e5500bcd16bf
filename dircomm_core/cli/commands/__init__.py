"""One module a subcommand, named for it.

Its docstring is the help text. It has `add_arguments(parser)` and `run(arguments)`, which returns
an exit code or None.
"""

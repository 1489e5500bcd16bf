"""The networks on offer. Each is read once, and shared by all visitors."""

import argparse
import os
from functools import cache, partial
from typing import NoReturn

import dircomm_core as dc
from dircomm_app.state.offer import Catalogue, Offer
from dircomm_core.cli.inputs.flags import add_autosave_argument, add_input_arguments
from dircomm_core.cli.inputs.opening import open_input
from dircomm_core.datasets.examples import EXAMPLES

UPLOAD = "upload"  # the key of a visitor's own file


def catalogue_of(arguments: argparse.Namespace) -> Catalogue:
    """The file that the command line names, if any, and the examples."""
    if arguments.file is None:
        return _examples()
    read = partial(open_input, arguments)
    if arguments.file in EXAMPLES and not os.path.exists(arguments.file):
        title, description, hint = EXAMPLES[arguments.file]
        others = {name: each for name, each in _examples().items() if name != arguments.file}
        return {arguments.file: Offer(title, read, description, hint), **others}
    more = f" and {len(arguments.more):,} more" if arguments.more else ""
    named = Offer(os.path.basename(os.path.abspath(arguments.file)) + more, read)
    return {"file": named, **_examples()}


@cache
def catalogue_from(words: tuple[str, ...]) -> Catalogue:
    """The catalogue for what follows `--args`. A mistake there is shown on the page."""
    parser = _Parser(add_help=False, allow_abbrev=False)
    add_input_arguments(parser, optional=True)
    add_autosave_argument(parser)
    if words:
        try:
            return catalogue_of(parser.parse_args(words))
        except dc.InputError as error:
            return {"file": Offer(words[0], partial(parser.error, str(error))), **_examples()}
    return _examples()


@cache
def _examples() -> Catalogue:
    return {
        name: Offer(each.title, partial(dc.example, name), each.description, each.node)
        for name, each in EXAMPLES.items()
    }


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise dc.InputError(message)

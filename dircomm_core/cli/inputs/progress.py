"""The progress bar of every command, on stderr."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_BAR = "{desc:<10} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


@contextmanager
def progress_bar(first_stage: str, *, quiet: bool = False) -> Iterator[Callable[..., None]]:
    """A function that shows a stage, its share done from 0 to 1, and perhaps a remark.

    In a log the bar appears only for long work, and is seldom redrawn. A `quiet` one, for work
    that is mostly done at once, waits a second on a terminal and stays out of logs.
    """
    from tqdm import tqdm

    live = sys.stderr.isatty()
    with tqdm(
        total=1,
        desc=first_stage,
        bar_format=_BAR,
        file=sys.stderr,
        leave=False,
        miniters=0,
        mininterval=0.1 if live else 2,
        delay=int(quiet) if live else 2,
        disable=quiet and not live,
    ) as bar:
        latest = first_stage

        def show(stage: str, share: float, remark: str = "") -> None:
            nonlocal latest
            bar.n = min(max(share, bar.n if stage == latest else 0), 1)  # no stage goes back
            latest = stage
            bar.set_description_str(stage, refresh=False)
            bar.set_postfix_str(remark, refresh=False)
            bar.update(0)

        yield show

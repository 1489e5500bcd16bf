"""How many pages, uploads and saved work each visitor may have, and all of them together."""

from dircomm_app.state.turns import Limit
from dircomm_core.errors import InputError

# docs/serving.md states the same figures.
PAGES = Limit(12, 100)
UPLOAD_BYTES = Limit(2 << 30, 6 << 30)
SAVED_BYTES = Limit(2 << 30, 5 << 30)  # of the work on disk
SAVED_WORKS = Limit(50, 1000)


def check_pages(own: int, everyones: int) -> None:
    """Refuse a further page when this many are open."""
    if own >= PAGES.each:
        raise InputError(
            f"You have {own} pages of dircomm open, the limit for one visitor. "
            "Close one, wait a few seconds, and try again."
        )
    if everyones >= PAGES.in_all:
        raise InputError(f"The server has {everyones} pages open, its limit. Try again later.")


def check_uploads(own: int, everyones: int) -> None:
    """Refuse an upload with which there would be this many bytes."""
    if own > UPLOAD_BYTES.each:
        raise InputError(
            f"With this file your open uploads would pass {UPLOAD_BYTES.each >> 20:,} MB, the "
            "limit for one visitor. Close a page that holds another, or compress the file."
        )
    if everyones > UPLOAD_BYTES.in_all:
        raise InputError(
            f"With this file the server would pass {UPLOAD_BYTES.in_all >> 20:,} MB of uploads, "
            "its limit. Try again later, or compress the file."
        )

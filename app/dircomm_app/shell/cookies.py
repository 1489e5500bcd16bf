"""Keeping a request's cookies out of its page's token, which any script in the page can read."""

import panel as pn
from tornado.httputil import HTTPServerRequest

_ATTRIBUTE = "dircomm_cookies"


def set_cookies_aside(request: HTTPServerRequest) -> None:
    """Store them on the request, which stays on the server."""
    setattr(request, _ATTRIBUTE, {name: each.value for name, each in request.cookies.items()})


def bare_token(request: HTTPServerRequest) -> dict[str, dict[str, str]]:
    """Bokeh's `process_request` hook: return the token's fields with no cookie and no header."""
    if pn.config.authorize_callback:  # it runs before the page, and reads the user from the token
        return {}
    set_cookies_aside(request)
    return {"cookies": {}, "headers": {}}


def restore_cookies() -> None:
    """Give the current session the cookies that were set aside, for `pn.state` to read."""
    context = pn.state.curdoc and pn.state.curdoc.session_context
    pn.state.cookies.update(getattr(getattr(context, "request", None), _ATTRIBUTE, {}))

"""The slider for ω. It is the browser's own, as Panel's has no name for a screen reader."""

from typing import Any

from dircomm_app.views.common.view import View


class Balance(View):
    watches = ("settings",)

    def describe(self) -> dict[str, Any]:
        omega = self._work.settings.get("omega", 1)
        elastic = self._work.settings.get("penalty") == "elastic-net"
        return {"omega": omega, "words": _in_words(omega, elastic)}

    def do_set(self, doublings: int) -> None:
        self._work.configure({"omega": 2**doublings if doublings else None})


def _in_words(omega: float, elastic: bool) -> str:
    """What ω does to a community."""
    if omega == 1:
        return f"Sources and terminals join on equal terms ({'β = α' if elastic else 'ω = 1'})."
    dear, cheap = ("terminal", "source") if omega > 1 else ("source", "terminal")
    times = f"{max(omega, 1 / omega):.3g}"
    symbols = f"ω = {omega:.3g}" + (f", β {'>' if omega > 1 else '<'} α" if elastic else "")
    price = f"a {dear} costs {times} times as much as a {cheap}"
    return f"In the next harvest or path, {price} ({symbols})."

"""The state object: what one visitor has opened, found and chosen, and what they can do next."""

import threading
from collections.abc import Mapping
from typing import Any

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_app.catalogue import Offer
from dircomm_app.state.checking import Checking
from dircomm_app.state.exploring import Exploring
from dircomm_app.state.naming import names_in
from dircomm_core.insight import inside, search, usable_attributes

# The parameters that belong to one network, as they are before any work on it.
_BLANK: dict[str, Any] = {
    **dict.fromkeys(("found", "board", "comparison", "selected", "node", "trail", "attribute")),
    **dict.fromkeys(("kept", "names", "attributes"), ()),
    "category_role": None,
    "zooms": {},
    "step": 0,
    "refined": True,
    "coloured": False,
    "tab": "communities",
}


class Workspace(Exploring, Checking):
    """Views watch the parameters, which are in `Values`, and call methods on the event loop."""

    def open(self, offer: Offer, settings: Mapping[str, Any] | None = None) -> None:
        """Read a network and harvest it, or show a saved harvest as it was.

        It starts from the default settings, or from those given. If it cannot be read,
        what is on screen stays.
        """

        def show(opened: dc.Network | dc.Harvest) -> None:
            if isinstance(opened, dc.Harvest):
                kept = tuple(each for each in opened if each.kind == "kept")
                work = {
                    "kept": kept,
                    "names": names_in(opened),
                    "settings": opened.settings.internal.changes(),
                }
                self._enter(opened.network, offer=offer, outer=(), **work)
                self._show(opened)
            else:
                self._enter(opened, offer=offer, outer=(), settings=dict(settings or {}))
                self.harvest()

        self.error = ""
        self.jobs.start("open", lambda _: _read(offer), show, f"Reading {offer.title}")

    def drill(self) -> None:
        """Harvest inside the selected community. The work on screen waits in `outer`."""
        community, board, selected = self.community, self.board, self.selected
        if community is None or board is None or selected is None:
            return
        name = board.table["name"].iloc[selected]

        def show(network: dc.Network) -> None:
            if "harvest" in self.busy:
                self._show_so_far(stopped=True)
            around = {name: getattr(self, name) for name in (*_BLANK, "network", "settings")}
            settings = {k: v for k, v in self.settings.items() if not isinstance(v, tuple)}
            self._enter(network, outer=(*self.outer, around), settings=settings)
            self.harvest()

        self.error = ""
        self.jobs.start("open", lambda _: inside(community, name), show, "Looking inside")

    def back(self, depth: int) -> None:
        """Return to `outer[depth]`, as it was left."""
        if 0 <= depth < len(self.outer):
            self._enter(**self.outer[depth], outer=self.outer[:depth], error="")
            self._rebuild()

    def break_down(self, attribute: str) -> None:
        """Choose the attribute that all views sort members by."""
        if attribute in self.attributes:
            self.attribute = attribute

    def _enter(self, network: dc.Network, **values: Any) -> None:
        self.jobs.cancel_all()
        self._wanted = None
        self.param.update({**_BLANK, "network": network, **values})
        self.jobs.start("facts", lambda stop: _study(network, stop), self._offer_attributes)

    def _offer_attributes(self, usable: list[str]) -> None:
        if usable and self.network is not None:
            others = self.network.attributes.columns.drop(usable)
            attributes = (
                *usable,
                *(each for each in others if each != self.network.internal.name_column),
            )
            self.param.update(attributes=attributes, attribute=self.attribute or usable[0])


def _read(offer: Offer) -> dc.Network | dc.Harvest:
    """A store is checked here, or the first view to read it would hold up the event loop."""
    opened = offer.network()
    (opened.network if isinstance(opened, dc.Harvest) else opened).internal.check_whole()
    return opened


def _study(network: dc.Network, stop: threading.Event) -> list[str]:
    """Work out what the network remembers, before a visitor waits for it. Gives its attributes."""
    warmup.wait_to_draw(stop)  # its kernel can wait for those of the first community
    _ = network.reciprocity
    search(network, "")
    return usable_attributes(network)

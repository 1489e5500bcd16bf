"""The internal interface of a community: `community.internal`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.internals import Internals
from dircomm_core.model.naming.groups import NameSlot
from dircomm_core.model.network.model import Network

if TYPE_CHECKING:
    from dircomm_core.model.community.model import Block, Community, Origin

_PRIVATE = {name: f"_{name}" for name in ("origin", "given_name", "local", "name_slot")}


class CommunityInternals(Internals["Community"]):
    """A community by node and role numbers."""

    @property
    def roles(self) -> Array:
        """Sorted int32 role numbers: the sources, then the terminals."""
        return self._owner._roles

    @property
    def source_nodes(self) -> Array:
        """The sorted node numbers of S."""
        return self._owner._source_nodes

    @property
    def terminal_nodes(self) -> Array:
        """The sorted node numbers of T."""
        return self._owner._terminal_nodes

    @property
    def strengths(self) -> Array:
        """The strength of each member, in the order of `roles`."""
        return self._owner._strengths

    @property
    def typicality(self) -> Array:
        """That of each source, in the order of `source_nodes`."""
        return self._owner._typicality

    @property
    def block(self) -> Block:
        """The sums over its edges."""
        return self._owner._block

    @property
    def origin(self) -> Origin | None:
        """The path that it came from."""
        return self._owner._origin

    @property
    def given_name(self) -> str | None:
        """The name that the user gave."""
        return self._owner._given_name

    @property
    def name_slot(self) -> NameSlot | None:
        """Where it finds its automatic name, if it is in a harvest."""
        return self._owner._name_slot

    @property
    def local(self) -> bool:
        """Whether it is from `grow`: in a store, its measures check only its own rows."""
        return self._owner._local

    def ranked(self, role: str) -> tuple[Array, Array]:
        """The node numbers of one part and their strengths, strongest first."""
        split = len(self.source_nodes)
        nodes, strengths = self.source_nodes, self.strengths[:split]
        if role == "terminal":
            nodes, strengths = self.terminal_nodes, self.strengths[split:]
        order = np.argsort(-strengths, kind="stable")
        return nodes[order], strengths[order]

    def leading(self, role: str) -> Array:
        """The node numbers of one part as lists show them: typical sources, or strong terminals."""
        if role == "terminal":
            return self.ranked(role)[0]
        strengths = self.strengths[: len(self.source_nodes)]
        return self.source_nodes[np.lexsort((-strengths, -self.typicality))]

    def copy_with(self, **changes: Any) -> Community:
        """A copy with other fields but the same members. Unlike `replace`, it keeps what was
        measured."""
        copy = object.__new__(type(self._owner))
        state = copy.__dict__
        state.update(self._owner.__dict__, _measured=self._owner._measured)
        for name, value in changes.items():
            state[_PRIVATE.get(name, name)] = value
        state.pop("name", None)
        return copy

    def on(self, network: Network) -> Community:
        """Return the community of the same labels in `network`, whatever their numbers there."""
        community = self._owner
        if network is community.network:
            return community
        sources = network.internal.roles_of(community.sources, "source")
        terminals = network.internal.roles_of(community.terminals, "terminal")
        roles = np.concatenate([sources, terminals])
        return self.replace(network=network, roles=roles, origin=None)

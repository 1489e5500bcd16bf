"""What naming reads of a community. `Community` builds on this package, so it is not imported."""

from typing import Protocol

from dircomm_core.compiled import Array
from dircomm_core.model.network.model import Network


class Members(Protocol):
    """The part of `CommunityInternals` that names are made from."""

    @property
    def roles(self) -> Array: ...
    @property
    def terminal_nodes(self) -> Array: ...
    @property
    def local(self) -> bool: ...
    def leading(self, role: str) -> Array: ...


class Nameable(Protocol):
    """A community that is to be named."""

    @property
    def network(self) -> Network: ...
    @property
    def internal(self) -> Members: ...

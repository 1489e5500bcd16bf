"""What a public class offers to dircomm's other packages, behind its one member `internal`."""

import dataclasses
from typing import Any, Generic, TypeVar

Owner = TypeVar("Owner")


class Internals(Generic[Owner]):
    """A view of its owner. It holds no state and is made anew at each use, so it is never pickled
    and forms no cycle that would keep a large network in memory."""

    def __init__(self, owner: Owner) -> None:
        self._owner = owner

    def replace(self, **changes: Any) -> Owner:
        """As `dataclasses.replace`, with private fields named without their underscore."""
        owner: Any = self._owner
        fields = owner.__dataclass_fields__
        named = {key if key in fields else f"_{key}": value for key, value in changes.items()}
        return dataclasses.replace(owner, **named)

"""Several kinds of link in one file: Pajek's relations and Infomap's layers."""

import re
from collections import Counter

from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.source import listed, quoted

_HEADING = re.compile(r'\*\s*[a-z]+\s*(?::\s*(\d+))?[\s\d]*(?:"(.*)"|(\S.*))?', re.I)


class Relations:
    """Counts the links of each relation, and keeps those of the one that is wanted, if any."""

    def __init__(self, wanted: str | None) -> None:
        self._wanted = wanted
        self._names: dict[str, str] = {}
        self._links = Counter[str]()
        self._matrices = 0
        self._of_section = "1"

    def start_section(self, heading: str, is_matrix: bool) -> None:
        found = _HEADING.match(heading)
        number, name, word = found.groups() if found else (None, None, None)
        # Each matrix is a whole relation, whereas arcs and edges add to one.
        self._matrices += is_matrix
        self._of_section = number or name or str(self._matrices if is_matrix else 1)
        if name or (number and word):
            self._names[self._of_section] = name or word or ""
            limits.check_names(len(self._names), "relations")

    def keeps(self, relation: str | None) -> bool:
        """Count a link of this relation, or else of its section's."""
        relation = relation or self._of_section
        self._links[relation] += 1
        limits.check_names(len(self._links), "relations")
        return self._wanted in (None, relation, self._names.get(relation, relation))

    def notes(self) -> list[str]:
        names = [self._names.get(relation, relation) for relation in self._links]
        if self._wanted is None:
            warning = (
                f"Warning: the links of {len(names):,} relations are added up: "
                f"{listed(names, 12)}. To keep one relation, name it with the part option."
            )
            return [warning] if len(names) > 1 else []
        if self._wanted not in (*self._links, *names):
            raise InputError(
                f"the part option names no relation: {quoted(self._wanted)}. "
                f"The relations are: {listed(names, 12) or 'none'}."
            )
        return [f"Only the relation {quoted(self._wanted)} is used."]

"""Tables with a post or a work in each row: who answers, repeats, mentions or cites whom."""

import re
from typing import NamedTuple

from dircomm_core.read.tables import vocabulary as words
from dircomm_core.read.tables.profiles import Profile

HANDLE = re.compile(r"(?<![\w/.])@(\w(?:[\w.@-]*\w)?)")
# Reddit starts a parent's id with its kind, and pandas ends it in .0 if the column has gaps.
_AROUND_POST_ID = re.compile(r"^t[13]_|\.0$")


class Link(NamedTuple):
    """Two columns that give edges, of which `other` names what the row is linked with."""

    own: Profile
    other: Profile
    relation: str

    @property
    def ends(self) -> tuple[Profile, Profile]:
        inward = words.names_pointers(self.other.name)
        return (self.other, self.own) if inward else (self.own, self.other)


def find_links(columns: list[Profile]) -> list[Link]:
    """The best pair of columns for each kind of link that the table has."""
    usable = [column for column in columns if column.can_hold_ids]
    plain = [column for column in usable if not words.relation_of(column.name)]
    links = [link for column in usable if (link := _link_of(column, plain))]
    best: dict[tuple[str, bool], Link] = {}
    # Names of people are preferred to their numbers, and both to the ids of posts.
    for link in sorted(links, key=lambda link: (_names_post(link.other), link.other.is_numeric)):
        best.setdefault((link.relation, words.names_pointers(link.other.name)), link)
    found = sorted(best.values(), key=lambda link: link.other.place)
    if all(link.relation == "tag" for link in found):
        found[:0] = _mentions_in_text(columns, plain)
    return found


def answered_posts(columns: list[Profile], own: Profile, other: Profile) -> Profile | None:
    """The column of the posts' ids, if `own` holds authors and `other` names posts, not people."""
    if not words.names_author(own.name) or words.relation_of(other.name) not in words.OF_POSTS:
        return None
    key = _key_named_by(other, [column for column in columns if column.place != own.place])
    if key is None or other.words & words.PEOPLE:
        return None
    # Numbered people are among the numbers of the posts by chance.
    people = other.found_in(own) * (2 if own.is_numeric and "parent" not in other.words else 1)
    return key if _names_post(other) or _posts_named(other, key) > people else None


def post_id(cell: str) -> str:
    return _AROUND_POST_ID.sub("", cell)


def _link_of(other: Profile, plain: list[Profile]) -> Link | None:
    relation = words.relation_of(other.name)
    if relation is None:
        return _list_of_keys(other, plain)
    partners = [column for column in plain if _may_pair(column, other)]
    authors = [column for column in partners if words.names_author(column.name)]
    keys = [column for column in partners if words.names_key(column.name)]
    if relation in words.OF_POSTS and (key := _key_named_by(other, plain)):
        everyone = [column for column in plain if words.names_author(column.name)]
        for author in sorted(everyone, key=lambda column: column.is_numeric):
            if answered_posts(plain, author, other):
                return Link(author, other, relation)
        if not everyone:
            return Link(key, other, relation)
    if relation == "reference" or _names_post(other):
        likely = [
            *sorted(keys, key=lambda key: not key.is_key),
            *authors * (not _names_post(other)),
        ]
    else:
        likely = sorted(authors, key=lambda author: author.is_numeric) or keys
    # Numbers match by chance, so there the name counts too.
    sharing = [*likely, *(c for c in partners if not c.is_numeric and relation != "tag")]
    own = max(sharing, key=other.found_in, default=None)
    if own is not None and other.found_in(own) and relation != "tag":
        return Link(own, other, relation)
    return Link(likely[0], other, relation) if likely and not other.words & words.LOOSE else None


def _may_pair(own: Profile, other: Profile) -> bool:
    """A column of single numbers pairs only with like numbers. Otherwise it is a count."""
    if not other.is_numeric:
        return True
    if other.words & words.IDS:
        return own.is_numeric
    alike = own.is_numeric and abs(own.usual_length - other.usual_length) <= 1
    return alike and not other.words & (words.PLURALS | words.LOOSE - {"parent"})


def _names_post(column: Profile) -> bool:
    return bool(column.words & words.POSTS) and not column.words & (words.PEOPLE | {"name"})


def _key_named_by(other: Profile, columns: list[Profile]) -> Profile | None:
    keys = [
        column
        for column in columns
        if column.words and column.words <= words.IDS | words.POSTS
        if len(column.distinct) >= 0.9 * len(column.by_row) and _posts_named(other, column)
    ]
    counts = other.is_numeric and other.words & words.PLURALS
    return None if counts else max(keys, key=lambda key: _posts_named(other, key), default=None)


def _posts_named(other: Profile, key: Profile) -> int:
    return len(set(map(post_id, other.distinct)) & set(map(post_id, key.distinct)))


def _list_of_keys(other: Profile, plain: list[Profile]) -> Link | None:
    """A column of any name whose cells list the ids of other rows."""
    if other.is_numeric or not any(re.search(r"[;|,]", cell) for cell in other.some):
        return None
    for own in plain:
        named = words.names_key(own.name) or words.names_author(own.name)
        if named and own is not other and other.found_in(own) >= max(3, 0.3 * len(own.distinct)):
            return Link(own, other, other.name)
    return None


def _mentions_in_text(columns: list[Profile], plain: list[Profile]) -> list[Link]:
    texts = [text for text in columns if text.is_text and any(map(HANDLE.search, text.some))]
    authors = [own for own in plain if words.names_author(own.name) and not own.is_numeric]
    if not texts or not authors:
        return []
    handles = {handle for cell in texts[0].some for handle in HANDLE.findall(cell)}
    return [Link(max(authors, key=lambda own: len(own.distinct & handles)), texts[0], "mention")]

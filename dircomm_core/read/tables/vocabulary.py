"""What the words in a column's name say about its cells."""

from dircomm_core.model.network.columns import words_of


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


MEASURES = _set(
    """count counts cnt num total sum mean avg score size length age lat lon lng latitude longitude
    degree price percent pct ratio rank"""
)
TIMES = _set(
    """time times timestamp ts date datetime year month day created sent posted published when
    epoch unix utc"""
)
TEXTS = _set("text content body message tweet comment description abstract caption post status")
IDS = _set("id ids str uid key")
PEOPLE = _set(
    """user users username author authors screen screenname handle account poster sender owner
    creator nick nickname login"""
)
POSTS = _set("post tweet status comment message msg toot")
_AUTHORS = PEOPLE | _set("from by")
_KEYS = IDS | POSTS | _set(
    """name paper work article publication document doc doi pmid patent case package module page
    url title node vertex"""
)  # fmt: skip
_ABOUT_AUTHORS = _AUTHORS | IDS | POSTS | _set("name display full posted created sent written data")

# For each kind of link from a row, the words that name it. The first kinds are among people.
ADDRESSEE = "to"
OF_POSTS = ("reply", "repeat", "quote")  # these may name a post in place of its author
SOCIAL = (*OF_POSTS, "mention", ADDRESSEE)
_RELATIONS = {
    "reply": _set("reply replies replied replyto answer answers answered response responds parent"),
    "repeat": _set(
        """retweet retweets retweeted retweeter retweeters rt repost reposted reblog reblogged
        reshared shared forward forwarded boosted original"""
    ),
    "quote": _set("quote quoted"),
    "mention": _set("mention mentions mentioned tagged recipient recipients cc"),
    "reference": _set(
        """reference references referenced refs cites cited citing citer citers citation citations
        links outlinks depends dependencies requires imports follows followed following follower
        followers friends neighbors neighbours"""
    ),
    "tag": _set("hashtag hashtags tags keywords"),
}
# Words with other meanings too: only ids in common show that such a column holds links.
LOOSE = _set(
    """answer answers answered response responds parent shared forward original quote tagged cc
    reference citation citations links requires imports follower followers following friends"""
)
PLURALS = _set(
    """mentions recipients references refs citations links outlinks dependencies imports followers
    friends neighbors neighbours hashtags tags keywords authors targets replies retweets retweeters
    citers ids users names list"""
)
_NOT_RELATIONS = MEASURES | _set(
    "number n is has date time at created text lang location description verified source type"
)
_POINTERS = _set("citing citer citers follower followers retweeter retweeters")
_PASSIVES = _set(
    """cited referenced followed retweeted reposted quoted mentioned replied answered liked linked
    required imported called shared"""
)
_POINTED_AT = _set("target to cited followed followee retweeted mentioned references mentions")

# Kinds of thing that are numbered each on its own.
_KINDS = [
    _set("user customer client author person member actor student patient player buyer reviewer"),
    _set("item product movie film book song track album game app business restaurant recipe"),
    _set("paper article publication work document patent"),
    POSTS | _set("question thread video photo"),
    *map(_set, ("group club team community forum", "tag hashtag keyword topic", "event", "course")),
    *map(_set, ("project repo repository", "company firm", "order", "drug", "disease", "gene")),
]


def relation_of(name: str) -> str | None:
    """The kind of link that a column of this name holds, such as "reply"."""
    words = set(words_of(name))
    if "to" in words and words <= {"to", "name"} | PEOPLE | IDS:
        return ADDRESSEE
    if words == {"is", "reply", "to", "name"}:  # "is" otherwise marks a column of yes and no
        return "reply"
    if not _NOT_RELATIONS.isdisjoint(words):
        return None
    return next((kind for kind, marks in _RELATIONS.items() if marks & words), None)


def names_author(name: str) -> bool:
    words = set(words_of(name))
    return bool(words & _AUTHORS) and words <= _ABOUT_AUTHORS


def names_key(name: str) -> bool:
    """Whether the name is one for the column that says what each row is about."""
    words = set(words_of(name))
    return bool(words) and words <= _KEYS


def names_pointers(name: str) -> bool:
    """Whether the cells point at their row, as those of `cited_by` and `followers` do."""
    words = set(words_of(name))
    passive = ("by" in words and words & _PASSIVES) or words & {"citedby", "inlinks"}
    return bool(passive or words & _POINTERS) and MEASURES.isdisjoint(words)


def names_pointed_at(name: str) -> bool:
    words = set(words_of(name)) - IDS - PEOPLE - {"name"}
    return (len(words) == 1 and words <= _POINTED_AT) or {"reply", "to"} <= words


def names_links(names: list[str]) -> bool:
    """Whether these are the column names of a table of posts or of works."""
    links = any(relation_of(name) and names.count(name) == 1 for name in names)
    return links and any(names_author(name) or names_key(name) for name in names)


def kind_of_thing(name: str) -> int | None:
    """A number for the kind of thing that a name such as `movie_id` stands for."""
    nouns = set(words_of(name)) - IDS
    return next((n for n, kind in enumerate(_KINDS) if len(nouns) == 1 and nouns <= kind), None)

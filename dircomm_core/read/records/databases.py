"""The databases, and how to get references out of each."""

from typing import NamedTuple


class Database(NamedTuple):
    export: str  # what one of its files is called
    advice: str  # for an export without references
    describes_references: bool = True  # if not, a reference is only an id


_ELSEWHERE = "Look the works up in Web of Science, Scopus, OpenAlex or Lens, and export them there."

WEB_OF_SCIENCE = Database(
    "a Web of Science export",
    'Export again from the Core Collection as "Plain text file" or "Tab delimited file", and '
    'under Record Content choose "Full Record and Cited References".',
)
SCOPUS = Database(
    "a Scopus export",
    'Export again as CSV or RIS, and under "Other information" tick "Include references".',
)
SCOPUS_TEXT = SCOPUS._replace(advice=f"Those of its plain text are not read. {SCOPUS.advice}")
OPENALEX = Database(
    "an OpenAlex export",
    "Export again with the column referenced_works, or save the works as JSON from the API, "
    "with referenced_works among the selected fields.",
    describes_references=False,
)
LENS = Database(
    "a Lens export",
    'Export the scholarly works again, and tick "References" among the fields.',
    describes_references=False,
)
DIMENSIONS = Database(
    "a Dimensions export",
    'Export again and choose "Export for bibliometric mapping", which has the column '
    '"Cited references".',
)
SEMANTIC_SCHOLAR = Database(
    "a Semantic Scholar export",
    "Ask the API again with references among the fields, as in "
    "fields=title,year,authors,externalIds,references.",
)
CROSSREF = Database(
    "a Crossref export",
    "Ask the API again with filter=has-references:true, and with reference among the selected "
    "fields.",
)
ICITE = Database(
    "an iCite export",
    "Export again with the field references or cited_by.",
    describes_references=False,
)
BIBLIOMETRIX = Database(
    "a bibliometrix table", "Make it again from an export that includes the cited references."
)
IEEE_XPLORE = Database("an IEEE Xplore export", f"IEEE Xplore never exports them. {_ELSEWHERE}")
PUBMED = Database(
    "a PubMed export", "PubMed never exports them. Give the PMIDs to iCite, and export them there."
)
OTHER = Database(
    "a bibliography",
    'From Web of Science, export plain text with "Full Record and Cited References". From Scopus, '
    'tick "Include references". Reference managers and most other databases leave them out.',
)

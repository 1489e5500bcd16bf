"""Which references are taken for the same work."""

import pytest

from benchmarks.records import match_without_dois, pair_scores
from dircomm_core.read.records import databases
from dircomm_core.read.records.collection import Collection
from dircomm_core.read.records.matching import match
from dircomm_core.read.records.references import parse_wos
from dircomm_core.read.records.scopus_references import parse_scopus
from dircomm_core.read.records.work import Export, Record, describe


def work_count(references):
    """Texts with a year in brackets are Scopus's, and the others Web of Science's."""
    export = Export(databases.OTHER, "", list)
    works = [(parse_scopus if "(" in text else parse_wos)(text) for text in references]
    collection = Collection()
    collection.add(export, [Record(1, describe(key="citing"), works)])
    described = collection.finish()
    return len(set(match(described).best[described.references]))


@pytest.mark.parametrize(
    "references",
    [
        ["Lund I, 1990, SALT J, V4, P17", "LUND, IA, 1990, SALT JOURNAL, V4, P17, DOI DOI 10.9/A"],
        ["Lund I, 1990, SALT J, DOI [10.9/x, DOI 10.9/A]", "[Anonymous], 1991, SALT, DOI 10.9/a"],
        [
            "Mueller K, 1990, J APPL SALT, V4",
            "Müller, K., (1990) Journal of Applied Salt, 4, p. 17",
        ],
        ["BERENDSE.HJ, 1970, SALT J, V4, P17", "Berendsen H.J., Salt J., 4, pp. 17-20, (1970)"],
        ["Kashi MA, 2016, SALT B, V4, P17", "Almasi Kashi M., Salt B, 4, pp. 17-20, (2016)"],
        ["Vik P, 1970, SEA, V4, pR17", "Vik, P., (1970) Sea, 4, p. 17"],
        ["Vik P., 1970, THEOR SAILS ROP", "Vik P., Theory of Sails and Ropes, (1970)"],
        [
            "Vik, P., On sails (1970) Proc. Sea",
            "Vik, P, Oake, T., On Sails. (1970) Sea Conf., p. 3",
        ],
    ],
)
def test_one_work(references):
    assert work_count(references) == 1


@pytest.mark.parametrize(
    "references",
    [
        ["Vik P., Sails. Part I, Sea, 4, (1970)", "Vik P., Sails. Part II, Sea, 4, (1970)"],
        [
            "Vik P., Sails. I. Use, Sea, 4, p. 7, (1970)",
            "Vik P., Sails. II. Use, Sea, 4, p. 7, (1970)",
        ],
        ["Vik P, 1970, SAILS PART I", "Vik P, 1970, SAILS PART II"],
        ["Vik P, 1970, SEA, V4, P7", "Vik P, 1970, SEA, V4, P19"],
        ["Vik P, 1970, SEA, V4, DOI 10.9/a", "Vik P, 1970, SEA, V4, DOI 10.9/b"],
        ["Vik P, 1970, SEA, V4, P7", "Vik P, 1970, ROPE J, V4, P7", "Holt M, 1970, SEA, V4, P7"],
        ["Vik P., Oake T., Sea, 4, (1970)", "Vik P., Lund I., Sea, 4, (1970)"],
        ["Vik P., Sails, Sea, 4, pp. 1-9, (1970)", "Vik P., Ropes, Sea, 4, pp. 1-7, (1970)"],
        ["Vik P, 1970, SEA, V4, P7", "Vik P, 1970, SEA, V4, P19", "Vik P, 1970, SEA, V4"],
        ["Vik P, 1970, THEORY SAILS", "Vik P, 1981, THEORY SAILS"],
    ],
)
def test_different_works(references):
    assert work_count(references) == len(references)


def test_a_slip_does_not_keep_a_reference_from_a_much_cited_work():
    usual = [f"Vik {initials}, 1970, SEA, V4, P17" for initials in ("P", "PA", "P.A.")]
    assert work_count([*usual, "Vik P, 1970, SEA, V4, P71", "Vik P, 1970, SEA, V4"]) == 2


def test_hidden_dois_are_found_again(shared_data):
    files = [shared_data / "records" / name for name in ("wos-plain.txt.gz", "wos.bib.gz")]
    pairs, precision, recall = pair_scores(match_without_dois(files))
    assert pairs > 500
    assert precision >= 0.99
    assert recall >= 0.95

"""Faults and oddities that first appear far below the rows that the layout is found from."""

import random

import pytest

import dircomm_core as dc
from dircomm_core.files import read_with
from dircomm_core.read import ReadOptions, ids, open_edge_table, preview, text
from dircomm_core.read.tables import text_table
from dircomm_core.read.tables.blocks import parse_block
from dircomm_core.read.tables.dialect import Dialect
from dircomm_core.read.tables.table import Region
from tests.support.reading import edges_of, report

ROWS = 3000


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(text, "BLOCK_BYTES", 2000)
    monkeypatch.setattr(text_table, "_SAMPLE_BYTES", 500)
    monkeypatch.setattr(ids, "_MANY_IDS", 500)


def long_file(late, end=b"\n"):
    """`late` is line 3003."""
    rows = [b"%d,%d,1" % (i % 100, 100 + i) for i in range(ROWS)]
    return end.join([b"# note", b"source,target,weight", *rows, late, b"1,2,1", b""])


@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r"])
@pytest.mark.parametrize(
    ("late", "message"),
    [
        (b"5", "only one id"),
        (b"5,,1", "only one id"),
        (b"5,6,-1", "the weight '-1'"),
        (b"5,6,7,8", "4 cells"),
        (b'"5,6,1', "opens a quote"),
        (b"5,\x81,1", "encoding option"),
        (b"5,\0,1", "binary data"),
    ],
)
def test_late_fault_names_its_line(read, late, message, end):
    with pytest.raises(dc.InputError, match=f"line 3003 .*{message}"):
        read(long_file(late, end))


@pytest.mark.parametrize(
    ("late", "edge", "weight"),
    [
        (b"007,7,1", ("007", "7"), 1),
        (b"ann,7,1", ("ann", "7"), 1),
        (b"#rust,7,1", ("#rust", "7"), 1),
        (b"1234567890123456789,7,1", ("1234567890123456789", "7"), 1),
        (b"Jos\xe9,7,1", ("José", "7"), 1),
        (b' "a,\nb" , 7 ,0.5', ("a,\nb", "7"), 0.5),
        (b'5,7,"0,5"', ("5", "7"), 0.5),
    ],
)
def test_late_oddity_is_read_right(read, late, edge, weight):
    expected = {(str(i % 100), str(100 + i)): 1 for i in range(ROWS)}
    assert edges_of(read(long_file(late))) == {**expected, ("1", "2"): 1, edge: weight}


@pytest.mark.parametrize("pattern", ["{}", "{}00000", "{}000000000000", "né{}"])
def test_every_way_of_numbering_gives_the_same_edges(read, pattern):
    rng = random.Random(0)
    pairs = {tuple(map(pattern.format, rng.sample(range(1, 2000), 2))): 1 for _ in range(ROWS)}
    assert edges_of(read("\n".join(map(",".join, pairs)))) == pairs


def test_late_comment_is_reported(read):
    assert "line 3003: '# pause'" in report(read(long_file(b"# pause")))


def test_late_byte_after_real_utf8_is_an_error(read):
    with pytest.raises(dc.InputError, match="line 3003 is not valid UTF-8"):
        read(long_file(b"\xe9,1,1").replace(b"note", "é".encode()))


def test_cells_with_line_breaks_survive_every_cut(read):
    expected = {(f'line\n"{i}"\r\nend', f"é{i}"): 1 for i in range(1000)}
    rows = [f'"{source.replace(chr(34), 2 * chr(34))}",{target}' for source, target in expected]
    assert edges_of(read("\n".join(["source,target", *rows]))) == expected


def test_preview_does_not_reach_a_late_fault(write):
    shown = preview(write(long_file(b"5")))
    assert (shown.problem, shown.example) == (None, "'0' points at '100', with weight 1.")


def test_progress_reaches_the_end(write):
    shares = []
    read_with(write(long_file(b"5,6,1")), None, ReadOptions(), shares.append)
    assert 0 < min(shares) < 0.5 < shares[-1] == 1


def test_batches_hold_the_rows_as_text(write):
    batches = list(open_edge_table(write(long_file(b"007,7,2")), ReadOptions()).batches())
    assert len(batches) > 5
    assert sum(len(batch.sources) for batch in batches) == ROWS + 2
    assert (batches[-1].sources[-2].as_py(), batches[-1].weights[-2]) == ("007", 2)


@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_fast_parser_agrees_with_the_careful_one(separator):
    rng, taken = random.Random(0), 0
    odd = ["", " ", "\t", '"', '""', "#", "%", ",", "\n", "\r", "\xa0", "\x1f", "é", '"x y"', "# "]
    for _ in range(1000):
        pieces = [piece for _ in range(3) for piece in ("a", separator, "b", separator, "c", "\n")]
        for _ in range(rng.randrange(4)):
            place = rng.randrange(len(pieces) - 1)
            pieces[place : place + rng.randrange(2)] = [rng.choice(odd)]
        data = "".join(pieces).encode()
        dialect = Dialect(separator, 3, marked_ids=rng.random() < 0.5)
        region = Region(1, rng.choice([(0, 1), (2, 1)]), 3)
        columns = parse_block(data, dialect, region)
        if columns is not None:
            taken += 1
            rows = list(dialect.rows(text.Block(1, data)))
            careful = [[row.cell(column) for row in rows] for column in region.columns]
            assert [column.to_pylist() for column in columns] == careful, data
    assert taken > 200

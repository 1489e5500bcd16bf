"""A `.dircomm` file may not swell by many small parts either."""

import io
import json
import zipfile

import pytest

from dircomm_core.storage.saving import archive
from tests.support.reading import zipped

LISTS = [[]] * 10_000


def read_all(content):
    with zipfile.ZipFile(io.BytesIO(content)) as packed:
        reader = archive.Reader(packed, len(content))
        return [reader.json(name) for name in packed.namelist()]


@pytest.mark.parametrize(
    ("limit", "size", "value", "cause"),
    [
        ("FREE_UNPACKED_BYTES", 2_000_000, LISTS, "too many lists"),
        ("_MOST_PACKED", 100_000, ["ab"] * 10_000, "too much JSON"),
    ],
)
def test_parts_count_together_and_own_files_open(monkeypatch, limit, size, value, cause):
    monkeypatch.setattr(archive, limit, size, raising=False)
    assert read_all(zipped({"a": json.dumps(value)})) == [value]
    with pytest.raises(ValueError, match=cause):
        read_all(zipped(dict.fromkeys("abcd", json.dumps(value))))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as packed:
        writer = archive.Writer(packed)
        for name in "abcd":
            writer.json(name, value)
    assert read_all(buffer.getvalue()) == [value] * 4

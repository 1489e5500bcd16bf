"""Small files that swell when read. Run as a module, it reads one under a cap on memory."""

import gzip
import io
import json
import sys
import tarfile
import zipfile

import numpy as np
import pyarrow as pa
from pyarrow import parquet

from tests.support.reading import workbook, zipped

MB = 2**20
EDGE = '<edge source="a" target="b"/>'
LINKS = '"links": [{"source": "a", "target": "b"}]'


def packed(start, unit, size, end=""):
    """`unit` over and over for about `size` megabytes, in gzip."""
    middle = gzip.compress((unit * max(MB // len(unit), 1)).encode()) * size
    return gzip.compress(start.encode()) + middle + gzip.compress(end.encode())


def numbered(pattern, count):
    return "".join(pattern.format(number) for number in range(count))


def parquet_file(options=None, **columns):
    buffer = io.BytesIO()
    options = {"compression": "zstd", "store_schema": False} | (options or {})
    parquet.write_table(pa.table(columns), buffer, **options)
    return buffer.getvalue()


def repeated(text, rows):
    return pa.DictionaryArray.from_arrays(np.zeros(rows, np.int32), pa.array([text]))


def parquet_edges(rows=3000, options=None, **columns):
    return parquet_file(options, **{"source": ["a"] * rows, "target": ["b"] * rows} | columns)


def sheet_file(rows="", after="", text="x", **parts):
    """A workbook of the edge a, b and then these rows. Its shared string 0 is `text`."""
    with zipfile.ZipFile(io.BytesIO(workbook(Edges=[["source", "target"]]))) as archive:
        files = {name: archive.read(name).decode() for name in archive.namelist()}
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    strings = "".join(f"<si><t>{each}</t></si>" for each in (text, "source", "target", "a", "b"))
    files["xl/sharedStrings.xml"] = f"<sst {main}>{strings}{parts.get('strings', '')}</sst>"
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    files["[Content_Types].xml"] = files["[Content_Types].xml"].replace(
        "</Types>", f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    )
    files["xl/styles.xml"] = f"<styleSheet {main}>{parts.get('styles', '')}</styleSheet>"
    files["xl/worksheets/sheet1.xml"] = (
        f'<worksheet {main}><dimension ref="A1:XFD1048576"/>'
        f"<sheetData>{row(1, 2)}{row(3, 4)}{rows}</sheetData>{after}</worksheet>"
    )
    return zipped(files)


def row(*strings, more=""):
    cells = "".join(f'<c t="s"><v>{number}</v></c>' for number in strings)
    return f"<row>{cells}{more}</row>"


def npz_file(**arrays):
    buffer = io.BytesIO()
    np.savez_compressed(buffer, **arrays)
    return buffer.getvalue()


def tar_with_header(size):
    header = tarfile.TarInfo("x")
    header.type, header.size = tarfile.XHDTYPE, size * MB
    return packed(header.tobuf().decode(), "6 a=b\n", size + 1)


def zip_with_directory(count):
    content = zipped({"x": "a,b"})
    start, end = content.index(b"PK\x01\x02"), content.index(b"PK\x05\x06")
    directory = content[start:end] * count
    last = content[end : end + 12] + len(directory).to_bytes(4, "little") + content[end + 16 :]
    return gzip.compress(content[:start] + directory + last, 1)


def graphml(keys, nodes):
    return (
        f"<graphml>{keys}<graph>" + numbered('<node id="{}"/>', nodes) + f"{EDGE}</graph></graphml>"
    )


def memory_in_use():
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) << 10 for line in status if line.startswith("VmData"))


def outcome_under_cap(path, nodes, spare):
    """The number of edges, or the refusal. The preview is made too, and may be refused."""
    import contextlib
    import resource

    import dircomm_core as dc
    from dircomm_core.read import preview

    resource.setrlimit(resource.RLIMIT_DATA, (memory_in_use() + spare, resource.RLIM_INFINITY))
    try:
        with contextlib.suppress(dc.InputError):
            preview(path, nodes)
        return f"{dc.read_network(path, nodes).edge_count} edges"
    except dc.InputError as error:
        return str(error)
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))


if __name__ == "__main__":
    for request in sys.stdin:
        print(json.dumps(outcome_under_cap(*json.loads(request))), flush=True)

"""Networks in a form that is easy to compare."""

import io
import tarfile
import zipfile


def edges_of(network):
    entries, labels = network.adjacency.tocoo(), list(network.labels)
    ends = zip(entries.row, entries.col, entries.data, strict=True)
    return {(labels[source], labels[target]): weight for source, target, weight in ends}


def edges(text):
    """`a>b b>c=2` as `edges_of` would give it. An underscore stands for a space."""
    found = {}
    for edge in text.split():
        pair, _, weight = edge.replace("_", " ").partition("=")
        found[tuple(pair.split(">"))] = float(weight or 1)
    return found


def report(network):
    return " ".join(network.report.lines())


def lines(text):
    return text.replace(" / ", "\n") + "\n"


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return buffer.getvalue()


def tarred(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in files.items():
            data = content if isinstance(content, bytes) else content.encode()
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()


def workbook(**sheets):
    import openpyxl

    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()

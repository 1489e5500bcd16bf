"""Small made-up exports of Web of Science."""

OLD, OLDER = "Arno B, 1990, J TIDES, V3, P10", "Cole D, 1985, J WAVES, V7, P22"


def export(*records):
    """Web of Science's plain text, from (number, references) pairs."""
    lines = ["FN Clarivate Analytics Web of Science", "VR 1.0"]
    for number, references in records:
        lines += [
            "PT J",
            f"AU Writer{'abcdef'[number]}, A",
            f"TI Study {number} of the sea",
            "SO OCEANS",
        ]
        lines += ["CR " + "\n   ".join(references), "PY 2020", f"DI 10.1000/sea{number}"]
        lines += [f"UT WOS:00000000000000{number}", "ER", ""]
    return "\n".join([*lines, "EF"])


EXPORTS = {
    "first.txt": export((1, [OLD, OLDER]), (2, [OLD])),
    "second.txt": export((2, [OLD]), (3, [OLD.upper().replace("TIDES", "TIDES RES")])),
}

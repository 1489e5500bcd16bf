"""Mending the characters that XML forbids, and that programs copy into it from posts and titles."""

import re

from dircomm_core.model.network.report import counted

_REFERENCE = rb"&#(?:[xX][0-9a-fA-F]{1,8}|[0-9]{1,8});"
_SUSPECT = re.compile(
    rb"<!\[CDATA\[|\]\]>|(?:" + _REFERENCE + rb")+|[\x01-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]"
)
_CONTROLS = bytes(code for code in range(32) if chr(code) not in "\t\n\r")
_SIGNS = (b"&#", b"<![", b"]]>", b"\xef\xbf")
_LOOK_BACK = 24  # the longest pair of references
_FIRST_HALF = rb"&#(?:[xX]0*[dD][89abAB]\w\w|0*(?:5529[6-9]|55[3-9]\d\d|56[0-2]\d\d|563[01]\d));"
_UNFINISHED = re.compile(rb"(?:" + _FIRST_HALF + rb")?(?:&#?\w*)?\Z")
_UNFINISHED_MARK = re.compile(rb"(?:<(?:!(?:\[[CDAT]*)?)?|\]\]?)\Z")
_CONTROL_PICTURES = 0x2400  # Unicode has a sign for each control character, so ids stay distinct


class CharacterMender:
    """Joins the two halves of an emoji, and replaces other forbidden characters by signs."""

    def __init__(self) -> None:
        self._held = b""
        self._in_cdata = False
        self._replaced = 0
        self._first = 0

    @property
    def notes(self) -> list[str]:
        if not self._replaced:
            return []
        return [
            f"{counted(self._replaced, 'character')} that XML forbids replaced by a sign: "
            f"the first, U+{self._first:04X}, by {_sign(self._first)}."
        ]

    def mend(self, data: bytes) -> bytes:
        """Mend the next UTF-8, holding back an end that may go on. No data means the end."""
        is_last, data = not data, self._held + data
        start = max(len(data) - _LOOK_BACK, 0)
        unfinished = _UNFINISHED_MARK.search(data, start) or _UNFINISHED.search(data, start)
        cut = unfinished.start() if unfinished and not is_last else len(data)
        data, self._held = data[:cut], data[cut:]
        has_controls = len(data.translate(None, _CONTROLS)) < len(data)
        if has_controls or any(sign in data for sign in _SIGNS):
            return _SUSPECT.sub(self._mended, data)
        return data

    def _mended(self, found: re.Match[bytes]) -> bytes:
        text = found[0]
        if text in (b"<![CDATA[", b"]]>"):
            self._in_cdata = text != b"]]>"
            return text
        if not text.startswith(b"&"):
            return self._allowed(text.decode()).encode()
        if self._in_cdata:
            return text
        numbers = text.lower()[2:-1].split(b";&#")
        codes = (int(n[1:], 16) if n.startswith(b"x") else int(n) for n in numbers)
        halves = "".join(chr(code) if code <= 0x10FFFF else "\uffff" for code in codes)
        joined = halves.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
        return b"".join(b"&#%d;" % ord(self._allowed(character)) for character in joined)

    def _allowed(self, character: str) -> str:
        code = ord(character)
        is_control = code < 32 and character not in "\t\n\r"
        if not (is_control or 0xD800 <= code <= 0xDFFF or code in (0xFFFE, 0xFFFF)):
            return character
        self._first = self._first if self._replaced else code
        self._replaced += 1
        return _sign(code)


def _sign(code: int) -> str:
    return chr(_CONTROL_PICTURES + code) if code < 32 else "\ufffd"

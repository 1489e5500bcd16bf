"""The colours of the app and of exported figures.

Blue, yellow, magenta and grey differ in lightness as well as in hue, for colour-blind readers.
"""

from typing import NamedTuple

from dircomm_core.errors import InputError


class Palette(NamedTuple):
    page: str
    surface: str  # behind every plot
    raised: str
    line: str
    ink: str
    muted: str
    accent: str
    accent_soft: str
    on_accent: str
    danger: str
    harvested: str  # an edge in the block that harvested it
    repeated: str  # any other appearance of a harvested edge
    unharvested: str
    newest: str  # the edges of the members that a step of a path added
    outline: str
    selected: str
    comparison: str
    chance: str

    @property
    def matrix_colours(self) -> tuple[str, str, str]:
        """In the order of the kinds of `MatrixLayout`."""
        return self.unharvested, self.harvested, self.repeated

    @property
    def path_colours(self) -> tuple[str, str, str]:
        """In the order of the kinds of `StepLayout`."""
        return self.unharvested, self.harvested, self.newest


LIGHT = Palette(
    page="#eef1f6",
    surface="#ffffff",
    raised="#f5f7fb",
    line="#dde3ec",
    ink="#16213a",
    muted="#5b6880",
    accent="#1d56d0",
    accent_soft="#e7eefc",
    on_accent="#ffffff",
    danger="#b42331",
    harvested="#1448c0",
    repeated="#e9a800",
    unharvested="#97a6bd",
    newest="#e0408a",
    outline="#33466b",
    selected="#d62f7d",
    comparison="#0c9488",
    chance="#8b96a8",
)

DARK = Palette(
    page="#0b101b",
    surface="#131a2a",
    raised="#1a2337",
    line="#2a3550",
    ink="#e9eef8",
    muted="#9ba9c2",
    accent="#6ea3ff",
    accent_soft="#1d2d50",
    on_accent="#0b101b",
    danger="#ff8a94",
    harvested="#5b9bff",
    repeated="#ffd23f",
    unharvested="#56657f",
    newest="#ff8ac0",
    outline="#b4c3e0",
    selected="#ff6fb1",
    comparison="#3ad0c0",
    chance="#7683a0",
)

# For the values of an attribute, in either theme. After Okabe and Ito.
GROUP_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7b52c9")

THEMES = {"light": LIGHT, "dark": DARK}


def checked_theme(theme: object) -> str:
    if not isinstance(theme, str) or theme not in THEMES:
        raise InputError(f"The theme is {' or '.join(map(repr, THEMES))}, not {theme!r}.")
    return theme

"""The palette as CSS variables."""

from dircomm_core.pictures.geometry.palette import THEMES
from dircomm_core.pictures.live.style import FONT


def theme_css(element: str) -> str:
    """Each field of the palette as a variable: `accent_soft` is `--accent-soft`."""
    rules = [f"{element} {{ --font: {FONT}; }}"]
    for position, (name, palette) in enumerate(THEMES.items()):
        tokens = "".join(f"--{k.replace('_', '-')}: {v}; " for k, v in palette._asdict().items())
        selector = f'{element}[data-theme="{name}"]' if position else element
        rules.append(f"{selector} {{ {tokens}color-scheme: {name}; }}")
    return "\n".join(rules)

"""The palette as CSS variables."""

from pathlib import Path

from dircomm_core.layout.palette import THEMES

FRAME = Path(__file__).parent / "frame"
FONT = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif'


def theme_css() -> str:
    """Each field of the palette as a variable: `accent_soft` is `--accent-soft`."""
    rules = [f":root {{ --font: {FONT}; }}"]
    for position, (name, palette) in enumerate(THEMES.items()):
        tokens = "".join(f"--{k.replace('_', '-')}: {v}; " for k, v in palette._asdict().items())
        selector = f':root[data-theme="{name}"]' if position else ":root"
        rules.append(f"{selector} {{ {tokens}color-scheme: {name}; }}")
    return "\n".join(rules)

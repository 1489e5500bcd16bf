"""The settings of a path and a harvest, with the paper's presets."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.errors import InputError, SettingError
from dircomm_core.internals import Internals

PENALTIES = ("l0", "elastic-net")
SEED_ORDERS = ("in-degree", "random")
STEERING_SETTINGS = ("communities", "text")
REFINEMENT_SETTINGS = ("resolution", "tie", "weight_power", "background")
NEED_REFINEMENT = (*REFINEMENT_SETTINGS, *STEERING_SETTINGS)


class Preset(NamedTuple):
    """A grid is (start, span): its exponents are start + i · span / steps, for i = 1 … steps."""

    steps: int
    l0_grid: tuple[float, float]
    elastic_grid: tuple[float, float]
    stop_ratio: float
    stop_below: float
    max_size: int | None  # None is half of the nodes
    coverage: float


PRESETS = {
    "paper-simulation": Preset(10, (6, 5), (1, 3.7), 1.5, 0.6, 400, 1.0),
    "paper-cora": Preset(200, (10, 8), (2, 7), 1.4, 0.4, None, 0.9),
    "paper-social": Preset(50, (10, 13), (5, 6), 1.1, 0.8, 100_000, 0.9),
}


@dataclass(frozen=True)
class Settings:
    """The keywords of `harvest`, `iter_harvest` and `grow`. None leaves a value to the preset, or
    derives it from the network.

    Attributes:
        penalty: `"l0"` or `"elastic-net"`.
        preset: `"paper-simulation"`, `"paper-cora"` or `"paper-social"`: the paper's grid, early
            stop, size limit and strictly sequential order, with no refinement.
        levels: The decreasing sparsity levels, η or α. A pair sets sources and terminals apart:
            (α, β), or (η, ηω).
        omega: How much more a terminal costs than a source; above 1 gives fewer terminals. With
            the elastic net, the odds β/(1 − β) are `omega` times those of α.
        stop_ratio: s_p. A path ends when φ rises to this multiple of its minimum; `math.inf`
            follows it to the size limit.
        stop_below: s_l. A path ends early only at a minimum below this.
        max_size: The largest |S| + ω |T| of a candidate on a path.
        coverage: End the harvest when this share of the edges is inside communities.
        max_communities: End the harvest at this many communities.
        seeds: `"in-degree"`, `"random"`, or (node, role) pairs to grow first.
        random_state: Fixes the order of random seeds.
        refine: Whether to refine the harvest. By default, yes unless there is a preset.
        resolution: Modularity's γ for the refinement: lower is coarser, higher is finer.
        tie: How far a node's two roles belong together, from 0 (not at all) to 1. For `grow` too.
        weight_power: The power of the weights in the refinement and in `grow`, from 0 (ignored)
            to 1 (in full).
        background: Whether roles that belong nowhere stay out of every community. By default,
            only where they form a region of noise.
        communities: About how many communities to find, with no tail of tiny ones. Kept ones are
            among them, and small isolated groups are not. It takes the place of `resolution`.
        text: Whether the nodes' titles, keywords and abstracts count too, as far as they agree with
            the edges. Or a list of the attributes that hold the text.
    """

    penalty: str = "l0"
    preset: str | None = None
    levels: Sequence[float] | Sequence[tuple[float, float]] | None = None
    omega: float = 1.0
    stop_ratio: float | None = None
    stop_below: float | None = None
    max_size: int | None = None
    coverage: float | None = None
    max_communities: int | None = None
    seeds: str | Sequence[tuple[Hashable, str]] = "in-degree"
    random_state: int = 0
    refine: bool | None = None
    resolution: float | None = None
    tie: float | None = None
    weight_power: float | None = None
    background: bool | None = None
    communities: int | None = None
    text: bool | Sequence[str] | None = None

    def __post_init__(self) -> None:
        _check_choice("penalty", self.penalty, PENALTIES)
        _check_choice("preset", self.preset, (None, *PRESETS))
        _check_choice("refine", self.refine, (None, True, False))
        _check_choice("background", self.background, (None, True, False))
        for name, (kind, low, high, wording) in _RANGES.items():
            value = getattr(self, name)
            if value is None and name not in ("omega", "random_state"):
                continue
            if isinstance(value, bool) or not isinstance(value, kind) or not low < value <= high:
                raise SettingError(name, f"must be {wording}, not {value!r}")
            object.__setattr__(self, name, int(value) if kind is Integral else float(value))
        object.__setattr__(self, "text", _checked_text(self.text))
        for name in NEED_REFINEMENT:
            if getattr(self, name) is not None and not self.refines:
                raise SettingError(name, "belongs to the refinement", needs=("refine", True))
        if self.communities is not None and self.resolution is not None:
            raise SettingError("communities", "sets the resolution, so give only one of the two")
        object.__setattr__(self, "seeds", _checked_seeds(self.seeds))
        if self.levels is not None:
            object.__setattr__(self, "levels", _checked_levels(self.levels, self.penalty))

    @property
    def refines(self) -> bool:
        """Whether a harvest with these settings is refined."""
        return self.preset is None if self.refine is None else self.refine

    @property
    def internal(self) -> "SettingsInternals":
        """For dircomm's own packages. It is not public, and may change."""
        return SettingsInternals(self)


class SettingsInternals(Internals[Settings]):
    def changes(self) -> dict[str, Any]:
        """The settings that differ from the defaults."""
        values = {each: getattr(self._owner, each.name) for each in fields(self._owner)}
        return {each.name: value for each, value in values.items() if value != each.default}


def settings_from(keywords: Mapping[str, Any]) -> Settings:
    """Settings from a caller's keywords, with a clear error for an unknown one."""
    known = [field.name for field in fields(Settings)]
    for name in keywords:
        if name not in known:
            raise InputError(f"There is no setting {name!r}. The settings are: {', '.join(known)}.")
    return Settings(**keywords)


def with_preset(settings: Settings, node_count: int) -> Settings:
    """Fill what the user left open from the preset, if there is one."""
    if settings.preset is None:
        return settings
    preset = PRESETS[settings.preset]
    start, span = preset.l0_grid if settings.penalty == "l0" else preset.elastic_grid
    growth = np.exp(start + np.arange(1, preset.steps + 1) * span / preset.steps)
    values: dict[str, Any] = {
        "levels": 1 / growth if settings.penalty == "l0" else 1 / (1 + growth),
        "stop_ratio": preset.stop_ratio,
        "stop_below": preset.stop_below,
        "max_size": preset.max_size or max(node_count // 2, 2),
        "coverage": preset.coverage,
    }
    return replace(settings, **{k: v for k, v in values.items() if getattr(settings, k) is None})


_RANGES: dict[str, tuple[Any, float, float, str]] = {
    "omega": (Real, 0, 1e9, "a positive number"),
    "stop_ratio": (Real, 1, math.inf, "a number above 1"),
    "stop_below": (Real, 0, 1, "above 0 and at most 1"),
    "max_size": (Integral, 1, math.inf, "a whole number of at least 2"),
    "coverage": (Real, 0, 1, "a share above 0 and at most 1"),
    "max_communities": (Integral, 0, math.inf, "a whole number of at least 1"),
    "communities": (Integral, 0, 1e9, "a whole number from 1 to a billion"),
    "random_state": (Integral, -1, math.inf, "a whole number that is not negative"),
    "resolution": (Real, 0, 1e9, "a positive number"),
    "tie": (Real, math.nextafter(0, -1), 1, "a number from 0 to 1"),
    "weight_power": (Real, math.nextafter(0, -1), 1, "a number from 0 to 1"),
}


def _check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        listed = ", ".join(repr(choice) for choice in choices if choice is not None)
        raise SettingError(name, f"must be one of {listed}, not {value!r}")


def _checked_text(text: Any) -> bool | tuple[str, ...] | None:
    if text is None or isinstance(text, bool | np.bool_):
        return bool(text) or None
    names = tuple(text) if isinstance(text, Iterable) and not isinstance(text, str) else (text,)
    if not names or not all(isinstance(name, str) for name in names):
        raise SettingError("text", f"must be True, or a list of attributes' names, not {text!r}")
    return tuple(dict.fromkeys(map(str, names)))


def _checked_seeds(seeds: Any) -> str | tuple[tuple[Hashable, str], ...]:
    if isinstance(seeds, str):
        _check_choice("seeds", seeds, SEED_ORDERS)
        return seeds
    try:
        pairs = tuple((node, role) for node, role in seeds)
    except (TypeError, ValueError) as error:
        raise InputError("seeds must be 'in-degree', 'random' or (node, role) pairs.") from error
    for _, role in pairs:
        _check_choice("A seed's role", role, ("source", "terminal"))
    return pairs


def _checked_levels(levels: Any, penalty: str) -> tuple[Any, ...]:
    try:
        grid = np.atleast_1d(np.array(levels, dtype=float))
    except (TypeError, ValueError) as error:
        raise InputError("levels must be numbers, or pairs of numbers.") from error
    if not grid.size or grid.shape[1:] not in ((), (2,)):
        raise InputError("levels must be one or more numbers, or pairs of numbers.")
    if not ((grid >= 0) & (grid < 1)).all():
        symbol = "η" if penalty == "l0" else "α"
        raise InputError(f"Every level {symbol} must be at least 0 and below 1.")
    if (np.diff(grid, axis=0) > 0).any():
        raise InputError("levels must decrease, so that candidates grow.")
    return tuple(grid.tolist()) if grid.ndim == 1 else tuple(map(tuple, grid.tolist()))

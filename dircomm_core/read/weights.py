"""Weights as people write them: decimal commas, grouped thousands, exponents."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.errors import Choice, InputError
from dircomm_core.read.asking import ask
from dircomm_core.read.options import SIGNS, Column
from dircomm_core.read.source import quoted

Where = Callable[[int], str]  # from a position among cells to words such as "line 7"
_SPACERS = " '’\u00a0\u202f"
_NUMBER = re.compile(
    rf"[-+−]?((\d+([.,{_SPACERS}]\d{{3}})*([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?|nan|inf|infinity)",
    re.I | re.A,
)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_ADVICE = "Correct it, choose other weights with the weight option, or ignore the weights."


def is_number(cell: str) -> bool:
    return len(cell) < 400 and _NUMBER.fullmatch(cell) is not None


def parse_weights(
    cells: pa.Array, where: Where, decimal: str | None = ".", separator: str | None = None
) -> Array:
    """Finite weights of 0 or more, from text or numbers. `decimal` is None when not yet known."""
    weights = _to_floats(cells, where, decimal, separator)
    _check_usable(cells, where, np.isfinite(weights) & (weights >= 0))
    return weights


def parse_signed_weights(
    cells: pa.Array, where: Where, decimal: str | None, separator: str | None, signs: str | None
) -> Array:
    """As `parse_weights`, with the signs option: the edges to keep are those that weigh over 0."""
    weights = _to_floats(cells, where, decimal, separator)
    _check_usable(cells, where, np.isfinite(weights))
    if signs is not None:
        return np.maximum(weights if signs == "positive" else -weights, 0)
    if weights.min(initial=0) < 0:
        place = int(np.argmax(weights < 0))
        raise ask(
            f"{where(place)} has the weight {quoted(cells[place].as_py())}, so the edges have "
            "signs. To ignore the weights would make ties of the negative edges too.",
            sign_choices(),
        )
    return weights


def sign_choices(**options: Column) -> list[Choice]:
    return [Choice(f"Keep the {sign} edges", {**options, "signs": sign}) for sign in SIGNS]


def _check_usable(cells: pa.Array, where: Where, usable: Array) -> None:
    if not usable.all():
        place = int(np.argmin(usable))
        cell = cells[place].as_py()
        if cell is None or cell == "":
            raise InputError(f"{where(place)} has no weight. {_ADVICE}")
        raise InputError(
            f"{where(place)} has the weight {quoted(cell)}, but a weight must be a finite number "
            f"and not negative. {_ADVICE}"
        )


def find_decimal(cells: Sequence[str], where: Where, separator: str | None) -> str | None:
    """The decimal mark that these numbers use, or None if none of them has one."""
    marked = [
        (place, cell)
        for place, cell in enumerate(cells)
        if ("," in cell or "." in cell) and is_number(cell)
    ]
    votes = Counter(_decimal_mark(cell) for _, cell in marked if not _THOUSANDS.fullmatch(cell))
    if votes:
        return votes.most_common(1)[0][0]
    # Spreadsheets that write decimal commas separate with semicolons.
    usual = "," if separator == ";" else "."
    for place, cell in marked:
        if usual not in cell:
            raise ask(
                f"{where(place)} has the weight {cell}, whose mark may be a decimal one or may "
                "group thousands.",
                [
                    Choice("The decimal mark is a point", {"decimal": "."}),
                    Choice("The decimal mark is a comma", {"decimal": ","}),
                ],
            )
    return usual if marked else None


def _decimal_mark(cell: str) -> str:
    last = max(",.", key=cell.rfind)
    return last if cell.count(last) == 1 else ",.".replace(last, "")


def _to_floats(cells: pa.Array, where: Where, decimal: str | None, separator: str | None) -> Array:
    """NaN stands for each cell that is not a number."""
    if not pa.types.is_string(cells.type):
        return pc.cast(cells, pa.float64(), safe=False).to_numpy(zero_copy_only=False)
    if decimal != "," or not pc.any(pc.match_substring(cells, ".")).as_py():
        try:
            pointed = pc.replace_substring(cells, ",", ".") if decimal == "," else cells
            return pc.cast(pointed, pa.float64()).to_numpy(zero_copy_only=False)
        except pa.ArrowInvalid:
            pass
    decimal = decimal or find_decimal(cells.fill_null("").to_pylist(), where, separator) or "."
    group = f"[{',.'.replace(decimal, '')}{_SPACERS}]"
    whole = rf"(\d+|[1-9]\d{{0,2}}({group}\d{{3}})+)"
    pattern = rf"^[-+]?({whole}([{decimal}]\d*)?|[{decimal}]\d+)([eE][-+]?\d+)?$"
    cells = pc.replace_substring(cells, "−", "-")
    numbers = pc.if_else(pc.match_substring_regex(cells, pattern), cells, None)
    plain = pc.replace_substring(pc.replace_substring_regex(numbers, group, ""), ",", ".")
    return pc.cast(plain, pa.float64()).to_numpy(zero_copy_only=False)

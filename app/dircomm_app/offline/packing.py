"""The page's data as base64 text, in which nothing of a user's can be markup.

Unzipped, it is the length of a JSON text, that text, and the arrays of integers that it refers to.
`runtime/unpacking.js` reads it.
"""

import base64
import gzip
import json
import math
from typing import Any

import numpy as np

from dircomm_core.compiled import Array


def pack(data: Any) -> str:
    """NaN becomes null, an array of integers an Int32Array, and any other array a list."""
    arrays: dict[bytes, list[int]] = {}  # each is stored once, at an offset and with a length
    size = 0

    def plain(value: Any) -> Any:
        nonlocal size
        if type(value) in (str, int):  # most values
            return value
        if isinstance(value, np.ndarray) and value.dtype.kind in "iu":
            if (planes := _planes(value)) not in arrays:
                arrays[planes] = [size, len(value)]
                size += len(planes)
            return {"$integers": arrays[planes]}
        if isinstance(value, np.ndarray | np.generic):
            return plain(value.tolist())
        if isinstance(value, dict):
            return {key: plain(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return [plain(each) for each in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    text = json.dumps(plain(data), separators=(",", ":")).encode()
    whole = b"".join([len(text).to_bytes(4, "little"), text, *arrays])
    return base64.b64encode(gzip.compress(whole, 6, mtime=0)).decode()


def _planes(values: Array) -> bytes:
    """The differences, sign in the lowest bit, a byte of each at a time. That zips far better."""
    steps: Array = np.diff(values.astype(np.int64), prepend=0)
    return ((steps << 1) ^ (steps >> 63)).astype("<u4").view(np.uint8).reshape(-1, 4).T.tobytes()

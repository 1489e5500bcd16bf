"""Arguments on their way to the workers. A large array travels once, and then only its changes."""

import io
import pickle
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.role_graph import read_only
from dircomm_core.workers import Workers

LARGE_BYTES = 1 << 16  # below this, a message of its own costs more than the bytes
_MOST_CHANGES = 1 / 16  # of an array's entries; a change takes three times an entry's room
_REMEMBERED = 6  # arrays, which is as many as two steps share
_SAMPLE = 997
_PROTOCOL = 4  # it gives writable, aligned arrays, for which the kernels are compiled


class _Sent(NamedTuple):
    array: Array  # as it was
    future: Any


class Parcels:
    """The driver's side. `send(array)` puts one on the cluster, and gives its future."""

    def __init__(self, send: Callable[[Array], Any]) -> None:
        self._send = send
        self._sent: deque[_Sent] = deque(maxlen=_REMEMBERED)

    def pack(self, value: Any) -> tuple[bytes, list[Any]]:
        """A value as bytes, and the futures that an `Unpacker` needs with them."""
        file = io.BytesIO()
        packer = _Packer(file, self._nearest)
        packer.dump(value)
        return file.getvalue(), packer.futures

    def forget(self) -> None:
        while self._sent:
            self._sent.pop().future.release()

    def _nearest(self, array: Array) -> tuple[Any, Array]:
        """The future of an array that is much like this one, and where the two differ."""
        for place, sent in enumerate(self._sent):
            if (places := _few_changes(sent.array, array)) is not None:
                del self._sent[place]
                self._sent.appendleft(sent)
                return sent.future, places
        lasting = array.copy() if array.flags.writeable else array
        self._sent.appendleft(_Sent(lasting, self._send(lasting)))
        return self._sent[0].future, np.empty(0, np.int64)


def _few_changes(old: Array, new: Array) -> Array | None:
    if (old.shape, old.dtype) != (new.shape, new.dtype):
        return None
    if old is new:
        return np.empty(0, np.int64)
    old, new = old.ravel(), new.ravel()
    if np.mean(old[::_SAMPLE] != new[::_SAMPLE]) > _MOST_CHANGES:
        return None
    places = np.flatnonzero(old != new)
    return places if len(places) <= _MOST_CHANGES * len(new) else None


class _Packer(pickle.Pickler):
    def __init__(self, file: io.BytesIO, nearest: Callable[[Array], tuple[Any, Array]]) -> None:
        super().__init__(file, _PROTOCOL)
        self._nearest, self.futures = nearest, list[Any]()

    def persistent_id(self, item: object) -> tuple[Any, ...] | None:
        if isinstance(item, Workers):
            return ()
        if not isinstance(item, np.ndarray):
            return None
        if item.nbytes < LARGE_BYTES:
            return None if item.flags.writeable else (np.array(item),)
        future, places = self._nearest(item)
        self.futures.append(future)
        changes = places.tobytes(), item.ravel()[places].tobytes()
        return len(self.futures) - 1, item.flags.writeable, *changes


class Unpacker(pickle.Unpickler):
    """The worker's side. `workers` takes the place of the driver's."""

    def __init__(self, packed: bytes, arrays: Sequence[Array], workers: Workers) -> None:
        super().__init__(io.BytesIO(packed))
        self._arrays, self._workers = arrays, workers

    def persistent_load(self, stand_in: tuple[Any, ...]) -> Any:
        if not stand_in:
            return self._workers
        if len(stand_in) == 1:
            return read_only(stand_in[0])
        index, is_writable, places, values = stand_in
        array = self._arrays[index]
        if places:  # other tasks hold the same array
            array = np.array(array)
            array.ravel()[np.frombuffer(places, np.int64)] = np.frombuffer(values, array.dtype)
        if is_writable:
            return np.require(array, requirements=["C", "A", "W"])
        return read_only(np.require(array, requirements=["C", "A"]))


def as_bytes(value: Any) -> bytes:
    return pickle.dumps(value, _PROTOCOL)

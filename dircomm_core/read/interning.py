"""A hash table of byte strings, for numbering tens of millions of ids.

A general hash table waits for memory three times on each id. This one asks for a group of ids'
memory at once, so that the waits overlap.
"""

import numpy as np

from dircomm_core.compiled import Array, kernel

_GROUP = 128
_NUMBER = (1 << 31) - 1  # a slot holds 32 bits of hash above a string's number plus 1; 0 is empty


class Interner:
    """Numbers distinct strings in the order met. String i is `data[starts[i] : starts[i + 1]]`."""

    def __init__(self) -> None:
        self.count = 0
        self.starts, self.data = np.zeros(2, np.int64), np.zeros(1, np.uint8)
        self._slots = np.zeros(16, np.int64)

    def number(self, offsets: Array, data: Array) -> Array:
        """The number of each string `data[offsets[i] : offsets[i + 1]]`."""
        codes = np.empty(len(offsets) - 1, np.int32)
        most = self.count + len(codes)
        self.starts = _with_room(self.starts, most + 2)
        self.data = _with_room(self.data, self.starts[self.count] + offsets[-1] - offsets[0] + 1)
        if 2 * most > len(self._slots):
            slots = np.zeros(1 << (2 * most).bit_length(), np.int64)
            _move_slots(self._slots, slots)
            self._slots = slots
        self.count = _intern(offsets, data, self._slots, self.starts, self.data, self.count, codes)
        return codes


def _with_room(array: Array, size: int) -> Array:
    return array if size <= len(array) else np.concatenate([array, np.zeros(size, array.dtype)])


@kernel
def _move_slots(old: Array, new: Array) -> None:
    for entry in old:
        if entry:
            slot = (entry >> 31) & (len(new) - 1)
            while new[slot]:
                slot = (slot + 1) & (len(new) - 1)
            new[slot] = entry


@kernel
def _intern(
    offsets: Array, data: Array, slots: Array, starts: Array, known: Array, count: int, codes: Array
) -> int:
    mask = len(slots) - 1
    hashes, fetched = np.empty(_GROUP, np.int64), np.empty(_GROUP, np.int64)
    for first in range(0, len(codes), _GROUP):
        size = min(_GROUP, len(codes) - first)
        for i in range(size):
            hashes[i] = _hash(data, offsets[first + i], offsets[first + i + 1])
        for i in range(size):
            fetched[i] = max((slots[hashes[i] & mask] & _NUMBER) - 1, 0)
        for i in range(size):
            fetched[i] = starts[fetched[i]]
        for i in range(size):
            codes[first + i] = known[
                fetched[i]
            ]  # stored only so that the read is not optimised out
        for i in range(size):
            begin, end, slot = offsets[first + i], offsets[first + i + 1], hashes[i] & mask
            while slots[slot]:
                code = (slots[slot] & _NUMBER) - 1
                if (
                    slots[slot] >> 31 == hashes[i]
                    and starts[code + 1] - starts[code] == end - begin
                ):
                    differences, start = 0, starts[code]
                    for step in range(end - begin):
                        differences |= (
                            data[np.uint64(begin + step)] ^ known[np.uint64(start + step)]
                        )
                    if not differences:
                        break
                slot = (slot + 1) & mask
            if not slots[slot]:
                for step in range(end - begin):
                    known[starts[count] + step] = data[begin + step]
                starts[count + 1] = starts[count] + end - begin
                count += 1
                slots[slot] = hashes[i] << 31 | count
            codes[first + i] = (slots[slot] & _NUMBER) - 1
    return count


@kernel
def _hash(data: Array, begin: int, end: int) -> int:
    """FNV-1a, stirred so that all of its 32 bits are usable."""
    value = 0x4BF29CE484222325
    for place in range(begin, end):
        value = (value ^ data[np.uint64(place)]) * 0x100000001B3
    return ((value ^ (value >> 32)) * 0x2545F4914F6CDD1D >> 32) & 0xFFFFFFFF

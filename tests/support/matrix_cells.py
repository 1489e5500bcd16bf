"""What a layout of the matrix draws."""

import numpy as np


def drawn(layout, window):
    """Each cell's kind, or −1 where there is no edge."""
    counts = layout.counts(window, *window.shape)
    assert np.count_nonzero(counts, axis=2).max() <= 1
    return np.where(counts.any(axis=2), counts.argmax(axis=2), -1)

"""A store against the network that reading its files gives."""

import numpy as np
import pandas as pd

from dircomm_core.storage.store.summary import summary_of


def assert_same(stored, read):
    pd.testing.assert_index_equal(stored.labels, read.labels)
    for ours, theirs in zip(
        (*stored.internal.graph, stored.internal.edge_weights, stored.internal.volumes),
        (*read.internal.graph, read.internal.edge_weights, read.internal.volumes),
        strict=True,
    ):
        np.testing.assert_array_equal(ours, theirs, strict=True)
        assert not ours.flags.writeable
    for name in ("name", "report", "reciprocity", "_total_weight", "_fingerprint", "_name_column"):
        assert getattr(stored, name) == getattr(read, name)
    assert summary_of(stored) == summary_of(read)
    # Before pandas 3, the column of a two-mode network's modes holds objects.
    texts = {name: read.labels.dtype for name in read.attributes.columns if name == "mode"}
    expected = read.attributes.astype(texts)
    pd.testing.assert_frame_equal(stored.attributes, expected, check_column_type=False)

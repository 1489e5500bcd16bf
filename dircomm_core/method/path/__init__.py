"""The sparsity path: regularized SVDs of Q at falling levels, each started from the last.

`paper/` holds the algorithms of Kim and Shi (arXiv:1211.6807), which the presets run.
`continuation/` holds the quick way along the levels that a harvest takes without a preset.
`planning.py` chooses between these two, and `candidates.py` has the steps that they share.
`anchored/` holds the path of `grow`, which keeps its seeds and settles at every level.
"""

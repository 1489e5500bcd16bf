"""The sparsity path: regularized SVDs of Q at falling levels, each started from the last.

`paper/` holds the algorithms of Kim and Shi (arXiv:1211.6807), which the presets run.
`continuation/` holds dircomm's own way along the levels, which everything else runs.
`planning.py` chooses between them, and `candidates.py` has the steps that they share.
"""

"""The sparsity path: regularized SVDs of Q at falling levels, each started from the last."""

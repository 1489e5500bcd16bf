"""The algorithms of Kim and Shi (arXiv:1211.6807), with the numbers of their printed steps.

Algorithm 1, the regularized SVD:        `svd.regularized_svd`
Algorithm 2, extracting one community:   `extraction.extract_community`
Algorithm 3, directional components:     `community.components.directional_components`
Algorithm 4, the soft threshold's level: `thresholds.soft_threshold`

docs/method.md lists where the paper is silent, and where it is corrected.
"""

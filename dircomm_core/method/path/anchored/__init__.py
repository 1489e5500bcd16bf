"""The path of `grow`: local optima of an objective that is anchored to the seeds.

None of it is in the paper. `objective.py` states the objective, `response.py` and `settling.py`
find an optimum at one level, `survey.py` scores it, and `walk.py` follows the levels.
`evidence.py` decides whether a node's roles are tied.
"""

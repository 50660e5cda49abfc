"""Learning from proofread trees.

Parsing needs `notebook`, `patterns`, `records`, `memory` and `steering`. The rest do the learning.
"""

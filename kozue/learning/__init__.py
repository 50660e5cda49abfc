"""Learning from proofread trees.

Parsing needs `notebook`, `patterns`, `memory` and `steering`. The other modules do the learning.
"""

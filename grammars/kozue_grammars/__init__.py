"""Trees, treebanks, the PCFG and its file, and the Earley engines."""

"""Training a model from a treebank."""

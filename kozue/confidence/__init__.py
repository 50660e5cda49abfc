"""The chance that a phrase, or a whole tree, is right."""

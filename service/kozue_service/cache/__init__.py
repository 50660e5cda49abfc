"""Keeping answers, so that a sentence is parsed once."""

"""Bytes to text: encodings, lines, word tables and treebank files."""

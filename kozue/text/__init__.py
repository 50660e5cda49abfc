"""Bytes to text: archives, encodings, lines, documents, word tables and treebank files."""

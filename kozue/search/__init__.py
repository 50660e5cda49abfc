"""Searching trees with tgrep patterns."""

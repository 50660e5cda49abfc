"""A grammar as the text of a .lark file."""

"""Tools that make and improve grammars. Parsing imports none of them."""

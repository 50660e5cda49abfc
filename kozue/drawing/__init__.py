"""Trees as pictures: for a terminal, and as SVG."""

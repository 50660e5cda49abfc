"""The network that adds its scores to the lattice and the chart."""

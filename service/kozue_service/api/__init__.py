"""The HTTP routes and their data."""

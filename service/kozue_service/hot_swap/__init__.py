"""Changing the model while the service runs."""

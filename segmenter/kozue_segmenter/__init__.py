"""Text to sentences to words."""

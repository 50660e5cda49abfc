"""Training the guide. This needs PyTorch."""

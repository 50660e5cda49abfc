"""Running under gunicorn: configuration, workers, and their share of time and memory."""

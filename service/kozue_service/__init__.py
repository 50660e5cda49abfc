"""kozue over HTTP. `kozue serve` names this package to gunicorn; nothing imports it."""

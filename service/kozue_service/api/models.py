"""The routes that show and change the model."""

from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import IO

from flask import Response

from kozue_service.api import bodies
from kozue_service.api.context import current
from kozue_service.api.routes import Routes
from kozue_service.api.schemas import ModelDescription
from kozue_service.hot_swap.live import Serving

_ERRORS = {
    409: "Another swap is still under way.",
    422: "The model failed its test, and the old one keeps serving.",
}
_SWAP = {"answer": ModelDescription, "admin": True, "errors": _ERRORS}

routes = Routes("models")


@routes.declare("GET", "/v1/model", answer=ModelDescription)
def describe_model() -> ModelDescription:
    """Describe the live model."""
    return _describe(current().live.serving)


@routes.declare("GET", "/v1/model/grammar", answer="text/plain")
def read_grammar() -> Response:
    """Give the live model's grammar.lark."""
    return Response(current().live.serving.base.grammar_text, mimetype="text/plain")


@routes.declare("PUT", "/v1/model/grammar", body="text/plain", **_SWAP)
def swap_grammar() -> ModelDescription:
    """Give the live model another grammar.lark."""
    charset = bodies.declared_charset()
    with _upload() as file:
        return _describe(current().swaps.to_grammar(file, charset))


@routes.declare("PUT", "/v1/model", body="application/octet-stream", **_SWAP)
def swap_model() -> ModelDescription:
    """Swap in a zipped model folder."""
    with _upload() as file:
        return _describe(current().swaps.to_archive(file))


@routes.declare("POST", "/v1/model/reload", **_SWAP)
def reload_model() -> ModelDescription:
    """Read the configured model's folder again, and swap it in."""
    return _describe(current().swaps.reload())


@routes.declare(
    "POST", "/v1/model/rollback", **_SWAP | {"errors": _ERRORS | {409: "There is no swap to undo."}}
)
def roll_back_model() -> ModelDescription:
    """Go back one swap."""
    return _describe(current().swaps.roll_back())


@contextmanager
def _upload() -> Iterator[IO[bytes]]:
    """Receive the whole body before the lock is taken, so a slow sender holds up no one."""
    with TemporaryFile(dir=current().state.folder) as file:
        bodies.copy_body(file, current().settings.max_upload_bytes)
        yield file


def _describe(serving: Serving) -> ModelDescription:
    model, swap = serving.parser.model, serving.swap
    facts = {"id": model.id, "origin": swap.origin, "swapped_at": swap.at}
    guides = {"guide_size": serving.parser.guide, "guides": list(model.guides)}
    return ModelDescription.model_validate(model.describe() | facts | guides)

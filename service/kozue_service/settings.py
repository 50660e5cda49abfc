"""The service's settings: command-line options first, then KOZUE_* variables."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, Field, PositiveInt, SecretStr, ValidationError

from kozue.errors import InputError

MIB = 1 << 20
LONGEST_DEADLINE = 600

Engine = Literal["fast", "lark"]
_Path = Annotated[Path, AfterValidator(lambda path: path.expanduser().absolute())]


class Settings(BaseModel, frozen=True):
    model: _Path | None = None
    engine: Engine = "fast"
    guide: bool = True
    user_dict: _Path | None = None
    state_dir: _Path | None = None
    admin_token: SecretStr | None = None
    redis_url: SecretStr | None = None
    cache_seconds: PositiveInt = 24 * 60 * 60
    deadline_seconds: float = Field(30, gt=0, le=LONGEST_DEADLINE)
    client_seconds: float = Field(10, gt=0, le=LONGEST_DEADLINE)
    max_requests: PositiveInt = 64
    max_characters: PositiveInt = 100_000
    max_body_bytes: PositiveInt = MIB
    max_upload_bytes: PositiveInt = 128 * MIB


def read_settings(options: Mapping[str, object]) -> Settings:
    """An empty variable counts as unset, as that is how Compose passes one on."""
    variables = {
        name: os.environ.get(_variable(name), "").strip() for name in Settings.model_fields
    }
    try:
        return Settings.model_validate({k: v for k, v in variables.items() if v} | dict(options))
    except ValidationError as error:
        fault = error.errors()[0]
        name = _variable(str(fault["loc"][0]))
        raise InputError(f"{name} is {fault['input']!r}: {fault['msg']}") from None


def _variable(name: str) -> str:
    return f"KOZUE_{name.upper()}"


VARIABLES = frozenset(map(_variable, [*Settings.model_fields, "workers"]))

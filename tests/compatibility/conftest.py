"""The two promises. A failure here means that users would break: mend kozue, not the test.

`test_stored.py` opens what earlier releases stored. The other files are a program written against
release 6fa3c89, which uses only what that documented, and passes there too.
"""

import json
import shutil
from pathlib import Path

import pytest

from tests.service.processes import Server

STORED = Path(__file__).with_name("stored")


@pytest.fixture(params=sorted(path.name for path in STORED.iterdir()))
def stored(request, tmp_path, monkeypatch):
    """A copy of what one release stored, as the working directory."""
    monkeypatch.chdir(shutil.copytree(STORED / request.param, tmp_path / "stored"))
    return Path.cwd()


@pytest.fixture
def answers(stored):
    """What that release made of it."""
    return json.loads((stored / "answers.json").read_text(encoding="utf-8"))


@pytest.fixture
def serve(tmp_path):
    """serve(*options, **variables) starts the service with one worker."""
    servers = []

    def start(*options, **settings):
        servers.append(Server(tmp_path / f"server-{len(servers)}", *options, workers=1, **settings))
        return servers[-1].start()

    yield start
    for server in servers:
        server.kill()

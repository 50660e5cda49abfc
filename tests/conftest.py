import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

os.environ.setdefault("OMP_WAIT_POLICY", "PASSIVE")  # as `kozue train` does, for training here

TINY_TREEBANK = Path(__file__).parent / "data" / "tiny.trees"


def _data(setting):
    if not os.environ.get(setting):
        pytest.skip(f"set {setting} to the data's folder (see docs/data.md)")
    return Path(os.environ[setting])


@pytest.fixture(scope="session")
def keyaki():
    return _data("KOZUE_KEYAKI")


@pytest.fixture(scope="session")
def gsd():
    return _data("KOZUE_GSD")


@pytest.fixture(scope="session")
def tiny_treebank():
    return TINY_TREEBANK


@pytest.fixture(scope="session")
def tiny_model(tmp_path_factory):
    """The folder of a model with no guide and no word list."""
    from kozue.text.treebanks import load_treebank
    from kozue.training.training import train

    folder = tmp_path_factory.mktemp("tiny") / "model"
    train(load_treebank(TINY_TREEBANK)).save(folder)
    return folder


def pytest_sessionfinish(session):
    """Where everything is provided, a skip means that something went missing."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("KOZUE_NO_SKIPS") and reporter.stats.get("skipped"):
        reporter.write_line("KOZUE_NO_SKIPS is set, so the skipped tests fail this run")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED

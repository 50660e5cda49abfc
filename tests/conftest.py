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

TESTS = Path(__file__).parent
TINY_TREEBANK = TESTS / "data" / "tiny.trees"
CORPORA = {"keyaki": "KOZUE_KEYAKI", "gsd": "KOZUE_GSD", "wac": "KOZUE_WAC"}

os.environ.setdefault("KOZUE_SCORER", str(TESTS / "second_scorer.py"))
for name, setting in CORPORA.items():
    if (prepared := TESTS.parent / "data" / name).is_dir():
        os.environ.setdefault(setting, str(prepared))


def _corpus(name):
    if not os.environ.get(CORPORA[name]):
        pytest.skip(f"no {name} data: run `./run data`, or set {CORPORA[name]}")
    return Path(os.environ[CORPORA[name]])


@pytest.fixture(scope="session")
def keyaki():
    return _corpus("keyaki")


@pytest.fixture(scope="session")
def gsd():
    return _corpus("gsd")


@pytest.fixture(scope="session")
def wac():
    return _corpus("wac")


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


def _skips(reporter):
    """Return the skipped tests that lacked a corpus, and the rest."""
    unset = [setting for setting in CORPORA.values() if not os.environ.get(setting)]
    skipped = reporter.stats.get("skipped", [])
    for_data = [test for test in skipped if any(name in test.longrepr[2] for name in unset)]
    return for_data, [test for test in skipped if test not in for_data]


def pytest_terminal_summary(terminalreporter):
    for_data, others = _skips(terminalreporter)
    if for_data:
        terminalreporter.section("not run without the corpora, which `./run data` prepares")
        for test in for_data:
            terminalreporter.line(test.nodeid)
    if others and os.environ.get("KOZUE_NO_SKIPS"):
        terminalreporter.section("KOZUE_NO_SKIPS is set, so these skips fail the run", red=True)
        for test in others:
            terminalreporter.line(f"{test.nodeid}: {test.longrepr[2]}")


def pytest_sessionfinish(session):
    """Where every tool is provided, a skip means that one went missing."""
    _, others = _skips(session.config.pluginmanager.get_plugin("terminalreporter"))
    if others and os.environ.get("KOZUE_NO_SKIPS"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED

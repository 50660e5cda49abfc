"""The package, installed away from the checkout as a user installs it."""

import os
import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

from tests.service.processes import Server

ROOT = Path(__file__).parents[2]
TREE = "(ROOT (IP-MAT (PP-SBJ (NP (N 猫)) (P が)) (VB 寝) (AXD た) (PU 。)))"
UV = [sys.executable, "-m", "uv"]
pytestmark = pytest.mark.skipif(
    not os.environ.get("KOZUE_TEST_INSTALLS"), reason="slow and online: set KOZUE_TEST_INSTALLS=1"
)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, tmp_path_factory, monkeypatch):
    """Installs of the same source and the same Numba share their kernels, to save time."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path_factory.getbasetemp() / "kernels"))


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def test_the_wheel_is_small_carries_the_credits_and_claims_only_its_own_names(wheel):
    assert wheel.stat().st_size < 40 << 20
    with zipfile.ZipFile(wheel) as archive:
        paths = [Path(name) for name in archive.namelist()]
    assert {p.name for p in paths} >= {"LICENSE", "NOTICE", "index.html", "py.typed"}
    model = {path.name for path in (ROOT / "kozue" / "default_model").iterdir()}
    assert {path.name for path in paths if path.parent.name == "default_model"} == model
    tops = {path.parts[0] for path in paths if path.parts[0][-10:] != ".dist-info"}
    assert tops == {"kozue", "kozue_grammars", "kozue_segmenter", "kozue_service"}


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_kozue_parses_beside_a_users_modules_with_no_compiler(source, wheel, tmp_path):
    run(sys.executable, "-m", "venv", "venv")
    scripts = tmp_path / "venv" / "bin"
    requirement = wheel if source == "wheel" else f"git+{ROOT.as_uri()}"
    run(scripts / "pip", "install", "--only-binary", ":all:", "--no-compile", requirement)
    assert not {"torch", "spacy", "sudachipy"} & set(run(scripts / "pip", "list").lower().split())
    assert run(scripts / "kozue", "parse", input="猫が寝た。") == TREE + "\n"

    # A folder with no __init__.py is hidden by an installed package, and a module hides one.
    Path("service").mkdir()
    for name in ("service/mine.py", "segmenter.py", "grammars.py"):
        Path(name).write_text("OWNER = 'user'\n")
    program = (
        "import kozue, kozue_service.app, service.mine, segmenter, grammars;"
        "print(service.mine.OWNER, segmenter.OWNER, grammars.OWNER);"
        "print(kozue.parse('猫が寝た。')[0].bracket)"
    )
    assert run(scripts / "python", "-c", program) == f"user user user\n{TREE}\n"


def test_kozue_works_at_every_lower_bound(wheel, tmp_path):
    """All but those of PyTorch's extras, whose old releases come with gigabytes of CUDA."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    lines = [line for extra in ("batch", "morphemes", "search", "spacy") for line in extras[extra]]
    assert [line for line in project["dependencies"] + lines if not re.search("[<>]", line)] == []
    run(*UV, "venv", "--python", sys.executable, "venv")
    scripts = tmp_path / "venv" / "bin"
    install = [*UV, "pip", "install", "--python", scripts / "python", "--only-binary", ":all:"]
    run(*install, "--resolution", "lowest-direct", wheel, *project["dependencies"], *lines)

    def kozue(line):
        return run(scripts / "kozue", *line.split())

    def kernels():
        files = Path(os.environ["NUMBA_CACHE_DIR"]).glob("*/*")
        return {file: file.stat().st_mtime_ns for file in files}

    Path("cat.txt").write_text("猫が寝た。", encoding="utf-8")
    assert kozue("parse cat.txt") == TREE + "\n"
    compiled = kernels()
    assert kozue("parse cat.txt --input markdown") == TREE + "\n"
    assert kernels() == compiled != {}
    assert kozue("parse cat.txt --engine lark") == TREE + "\n"
    assert "ネコ" in kozue("parse cat.txt --morphemes --nulls --confidence --format json")
    assert kozue("search PP-SBJ cat.txt --count") == "1\n"
    program = "import kozue.spacy; print(*kozue.spacy.load()('猫が寝た。'))"
    assert run(scripts / "python", "-c", program) == "猫 が 寝 た 。\n"
    kozue("batch cat.txt --out trees --workers 1")
    assert Path("trees/00000000-00000000.trees").read_text(encoding="utf-8") == TREE + "\n"
    server = Server(tmp_path / "server", workers=1, command=[scripts / "kozue", "serve"])
    try:
        assert server.start().parse("猫が寝た。")["sentences"][0]["bracket"] == TREE
        assert "/v1/parse" in server.get("/openapi.json").json()["paths"]
        assert server.metric("kozue_sentences_total") == 1
    finally:
        server.kill()

    # pip keeps an old package that is already there, and may still put NumPy 2 beside it.
    run(*install, "numpy>=2,<2.1")
    run(scripts / "python", "-c", "import marisa_trie, numba")


def test_an_intel_mac_is_given_a_numba_that_has_a_wheel():
    def chosen(*options):
        platform = ["--python-platform", "x86_64-apple-darwin", "--python-version", "3.12"]
        pins = run(*UV, "pip", "compile", *platform, *options, ROOT / "pyproject.toml")
        return re.findall(r"(?m)^(?:numba|llvmlite)==\S+", pins)

    # Like pip, uv takes the newest release that has source, unless it is told to take wheels only.
    assert chosen() == chosen("--only-binary", "numba", "--only-binary", "llvmlite") != []

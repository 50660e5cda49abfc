"""The package, installed away from the checkout as a user installs it."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
pytestmark = pytest.mark.skipif(
    not os.environ.get("KOZUE_TEST_INSTALLS"), reason="slow and online: set KOZUE_TEST_INSTALLS=1"
)


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def test_the_wheel_is_small_and_carries_the_credits(wheel):
    assert wheel.stat().st_size < 40 << 20
    with zipfile.ZipFile(wheel) as archive:
        names = {Path(name).name for name in archive.namelist()}
    assert names >= {"LICENSE", "NOTICE", "guide.npz", "index.html", "py.typed"}


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_kozue_parses_with_no_compiler_and_no_pytorch(source, wheel, tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    scripts = tmp_path / "venv" / "bin"
    requirement = wheel if source == "wheel" else f"git+{ROOT.as_uri()}"
    run(scripts / "pip", "install", "--only-binary", ":all:", requirement)
    assert "torch" not in run(scripts / "pip", "list")
    parsed = run(scripts / "kozue", "parse", input="猫が寝た。", cwd=tmp_path)
    assert parsed == "(ROOT (IP-MAT (PP-SBJ (NP (N 猫)) (P が)) (VB 寝) (AXD た) (PU 。)))\n"

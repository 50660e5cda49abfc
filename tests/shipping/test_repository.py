"""What a clone holds."""

import re
import subprocess
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from kozue import Model

ROOT = Path(__file__).parents[2]
IMAGE = {"sys_platform": "linux", "platform_machine": "x86_64", "python_version": "3.11"}


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no clone")
def test_a_clone_that_converts_line_ends_gets_the_same_bytes(tmp_path):
    def checkout(autocrlf):
        options = ["--quiet", "--shared", "--config", f"core.autocrlf={autocrlf}"]
        subprocess.run(["git", "clone", *options, ROOT, clone := tmp_path / autocrlf], check=True)
        names = subprocess.check_output(["git", "-C", clone, "ls-files", "-z"], text=True)
        return {name: (clone / name).read_bytes() for name in names.split("\0")[:-1]}

    plain, converting = checkout("false"), checkout("true")
    assert [name for name in plain if plain[name] != converting[name]] == []
    assert converting["run"].startswith(b"#!/bin/sh\n")
    ids = {Model.load(clone / "kozue" / "default_model").id for clone in tmp_path.iterdir()}
    assert len(ids) == 1


def test_the_lock_file_pins_just_what_the_image_asks_for():
    project = tomllib.loads(read("pyproject.toml"))["project"]
    extras = re.search(r'"kozue\[(.*?)\]"', read("Dockerfile"))[1].split(",")
    assert re.findall(r"--extra (\w+)", read("run")) == extras
    lines = [line for extra in extras for line in project["optional-dependencies"][extra]]
    asked = [Requirement(line) for line in project["dependencies"] + lines]
    asked = [r for r in asked if not r.marker or r.marker.evaluate(IMAGE)]

    lock = read("requirements.lock")
    entries = re.findall(r"(?m)^([\w.-]+)==(\S+).*((?:\n .*)+)", lock)
    pins = {name: version for name, version, notes in entries if "kozue (pyproject" in notes}
    assert set(pins) == {canonicalize_name(r.name) for r in asked}, "run ./run lock"
    unmet = [str(r) for r in asked if pins[canonicalize_name(r.name)] not in r.specifier]
    assert unmet == [], "run ./run lock"
    assert "://" not in lock

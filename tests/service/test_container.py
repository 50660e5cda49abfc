"""No Docker engine is needed: the files are linted, and the Dockerfile's commands are replayed."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from fnmatch import fnmatch
from pathlib import Path

import pytest
import yaml

from tests.service.processes import Server

ROOT = Path(__file__).parents[2]
IMAGE_PATHS = re.compile(r"(?<![\w/])(/opt/kozue|/var/lib/kozue|/src)\b")


def stages():
    """Return each stage of the Dockerfile as a list of (instruction, arguments)."""
    text = re.sub(r"(?m)^#.*", "", (ROOT / "Dockerfile").read_text()).replace("\\\n", " ")
    return [
        [tuple(line.split(maxsplit=1)) for line in stage.splitlines()[1:] if line]
        for stage in text.split("FROM ")[1:]
    ]


def in_context(path):
    """Whether .dockerignore lets a path through: the last line that matches it or a parent wins."""
    kept = True
    for line in (ROOT / ".dockerignore").read_text().split():
        if any(fnmatch(str(part), line.lstrip("!")) for part in (path, *path.parents[:-1])):
            kept = line.startswith("!")
    return kept


class Image:
    """The Dockerfile's steps, with the image's absolute paths moved under `root`."""

    def __init__(self, root):
        self.root, self.built = root, root.with_name("built")
        self.settings = {}
        for stage in stages():
            if root.exists():
                root.rename(self.built)  # a later stage has only what it copies
            root.mkdir()
            self.workdir = root
            self.environment = {"PATH": f"{sys.base_prefix}/bin:{os.defpath}"}
            for instruction, arguments in stage:
                self.settings[instruction] = arguments = self.move(arguments)
                if instruction in ("WORKDIR", "ENV", "COPY", "RUN"):
                    getattr(self, instruction.lower() + "_step")(arguments)
        shutil.rmtree(self.built)

    def move(self, text):
        return IMAGE_PATHS.sub(lambda match: f"{self.root}{match[0]}", text)

    def workdir_step(self, path):
        self.workdir = Path(path)
        self.workdir.mkdir(parents=True)

    def env_step(self, pairs):
        pairs = pairs.replace("$PATH", self.environment["PATH"])
        self.environment |= dict(pair.split("=", 1) for pair in shlex.split(pairs))

    def copy_step(self, arguments):
        *sources, target = (word for word in arguments.split() if not word.startswith("--"))
        into_folder, target = target.endswith("/"), self.workdir / target
        for source in sources:
            if "--from=" in arguments:
                shutil.move(self.built / Path(source).relative_to(self.root), _parent_made(target))
                continue
            files = [path for path in (ROOT / source).rglob("*") if path.is_file()]
            for file in files or [ROOT / source]:
                if in_context(file.relative_to(ROOT)):
                    name = source if into_folder else file.relative_to(ROOT / source)
                    shutil.copy(file, _parent_made(target / name))

    def run_step(self, command):
        own = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "NUMBA"))}
        subprocess.run(
            command, shell=True, cwd=self.workdir, env=own | self.environment, check=True
        )


def _parent_made(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.nb?")}


def test_hadolint_accepts_the_dockerfile(tool):
    subprocess.run([tool("hadolint"), ROOT / "Dockerfile"], check=True)


def test_the_compose_file_meets_the_compose_schema(tool):
    schema = ["--builtin-schema", "vendor.compose-spec"]
    subprocess.run([tool("check-jsonschema"), *schema, ROOT / "docker-compose.yml"], check=True)


def test_compose_exposes_nothing_beyond_loopback_and_has_no_default_token():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    published = {name: service["ports"] for name, service in services.items() if "ports" in service}
    assert published == {"kozue": ["127.0.0.1:8000:8000"], "prometheus": ["127.0.0.1:9090:9090"]}
    assert services["kozue"]["environment"]["KOZUE_ADMIN_TOKEN"] == "${KOZUE_ADMIN_TOKEN:-}"
    assert "--maxmemory" in services["redis"]["command"]


@pytest.mark.skipif(
    not os.environ.get("KOZUE_REPLAY_IMAGE"),
    reason="set KOZUE_REPLAY_IMAGE=1 to install afresh as the Dockerfile does",
)
def test_the_dockerfiles_commands_give_a_warm_service_that_writes_to_its_volumes_only(
    tmp_path, tool
):
    image = Image(tmp_path / "image")
    assert image.settings["USER"].split(":")[0] not in ("0", "root")
    installed, kernels = image.root / "opt", Path(image.environment["NUMBA_CACHE_DIR"])
    subprocess.run(["chmod", "-R", "a-w", installed], check=True)
    # Root ignores file modes until it gives up its capabilities.
    confined = [tool("setpriv"), "--bounding-set=-all", "--inh-caps=-all"] * (os.geteuid() == 0)
    assert subprocess.run([*confined, "touch", installed / "file"]).returncode != 0

    command = json.loads(image.settings["ENTRYPOINT"]) + json.loads(image.settings["CMD"])
    server = Server(
        tmp_path / "run",
        *("--host", "127.0.0.1"),
        command=confined + command,
        HOME=installed,
        PYTHONPATH=None,
        **image.environment,
    )
    check = image.settings["HEALTHCHECK"].partition("CMD")[2].replace("8000", str(server.port))

    def healthy():
        run = subprocess.run(json.loads(check), env=server.environment, capture_output=True)
        return run.returncode == 0

    try:
        assert not healthy()
        server.start()
        assert healthy()
        for options in ({}, {"n_best": 3, "format": "svg"}, {"engine": "lark"}):
            assert "(N 猫)" in server.parse("猫が寝た。", **options)["sentences"][0]["bracket"]
        assert server.get("/").status_code == 200
        grammar = server.get("/v1/model/grammar").content + b"\n// edited\n"
        assert server.put("/v1/model/grammar", data=grammar, admin=True).status_code == 200
        assert contents(server.scratch / "kozue-kernels") == contents(kernels) != {}
        assert server.stop() == 0
    finally:
        server.kill()
        subprocess.run(["chmod", "-R", "u+w", installed], check=True)
        shutil.rmtree(installed)

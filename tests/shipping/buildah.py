"""Building and running the Dockerfile with no engine and no pull."""

import json
import re
import ssl
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
# What the image needs of `python:3.11-slim-bookworm`, from Debian's own packages.
BASE_PACKAGES = ["ca-certificates", "libstdc++6", "python-is-python3", "python3", "python3-venv"]
BASE_PATH = "/usr/local/bin:/usr/local/sbin:/usr/sbin:/usr/bin:/sbin:/bin"


def base_name():
    (name,) = set(re.findall(r"(?m)^FROM (\S+)", (ROOT / "Dockerfile").read_text()))
    return name


def stand_in_base(folder):
    """Return a root file system of the base image's Debian release, made once in `folder`."""
    release = base_name().rpartition("-")[2]
    archive, unfinished = folder / f"{release}.tar", folder / "unfinished.tar"
    if not archive.exists():
        options = ["--quiet", "--variant=essential", f"--include={','.join(BASE_PACKAGES)}"]
        subprocess.run(["mmdebstrap", *options, release, unfinished], check=True)
        unfinished.rename(archive)
    return archive


class Image:
    """The built image and one container of it, in a store of their own."""

    def __init__(self, store, base):
        self._buildah = ["buildah", "--storage-driver", "vfs"]
        self._buildah += ["--root", str(store / "images"), "--runroot", str(store / "run")]
        empty = self._call("from", "scratch")
        self._call("add", empty, base, "/")
        self._call("config", "--env", f"PATH={BASE_PATH}", empty)
        self._call("commit", "--rm", empty, f"docker.io/library/{base_name()}")
        options = ["--pull-never", "--isolation", "chroot", "--network", "host"]
        options += ["--format", "docker", "--tag", "kozue", *_settings_for_pip()]
        self._call("bud", *options, ROOT)
        self.config = json.loads(self._call("inspect", "kozue"))["Docker"]["config"]
        self._container = self._call("from", "--pull-never", "kozue")

    def command(self, *command, options=()):
        """Return what runs a command in the container, as its user and with its variables."""
        run = ["run", "--isolation", "chroot", "--network", "host", *map(str, options)]
        return [*self._buildah, *run, self._container, "--", *map(str, command)]

    def run(self, *command, options=(), stdin=""):
        command = self.command(*command, options=options)
        return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8")

    def _call(self, *arguments):
        done = subprocess.run([*self._buildah, *arguments], capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout.strip()


def _settings_for_pip():
    """Lend the build this machine's way to its package index. None of it stays in the image."""
    lent = {
        ssl.get_default_verify_paths().cafile: "/etc/ssl/certs/ca-certificates.crt",
        "/etc/pip.conf": "/etc/pip.conf",
    }
    return [f"--volume={own}:{to}:ro" for own, to in lent.items() if own and Path(own).is_file()]

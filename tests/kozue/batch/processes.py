import json
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest

from tests.kozue.commands.shell import PATIENCE


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def _dask(folder, *arguments):
    command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
    command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", "scheduler.json"]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def running_cluster(folder, workers):
    """A scheduler and its workers, each a process, in a folder where no relative path is found."""
    distributed = pytest.importorskip("distributed", reason="needs the batch extra")
    with ExitStack() as stack:

        def add_worker():
            return stack.enter_context(_dask(folder, "worker", "--nthreads", "1", "--no-nanny"))

        scheduler = stack.enter_context(_dask(folder, "scheduler", "--port", "0"))
        processes = [add_worker() for _ in range(workers)]
        card = folder / "scheduler.json"
        until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        address = json.loads(card.read_text())["address"]
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(workers, PATIENCE)
        yield SimpleNamespace(
            address=address,
            scheduler=scheduler,
            workers=processes,
            add_worker=add_worker,
            client=client,
        )

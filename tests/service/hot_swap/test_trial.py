import os
import signal
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from kozue.errors import ModelError
from kozue_service.hot_swap.trial import Trial, run_trial
from kozue_service.settings import MIB, Settings
from tests.service.processes import eventually
from tests.service.uploads import zipped


@pytest.fixture
def endless(tmp_path, tiny_model):
    """A candidate whose grammar never finishes loading."""
    os.mkfifo(tmp_path / "pipe")
    return {"folder": tiny_model, "grammar": tmp_path / "pipe"}


def test_a_hang_is_cut_off(tmp_path, endless):
    with pytest.raises(ModelError, match="did not load and parse within 1 s"):
        run_trial(Trial.under(Settings(), seconds=1, **endless), tmp_path)


def test_a_crash_in_native_code_is_a_refusal(tmp_path, endless):
    def children():
        return [
            c for c in psutil.Process().children() if "kozue_service.hot_swap.trial" in c.cmdline()
        ]

    with ThreadPoolExecutor() as pool:
        result = pool.submit(run_trial, Trial.under(Settings(), **endless), tmp_path)
        with endless["grammar"].open("wb"):
            eventually(children)[0].send_signal(signal.SIGSEGV)
            with pytest.raises(ModelError, match=r"crashed .*Segmentation fault"):
                result.result()


@pytest.mark.skipif(not psutil.LINUX, reason="only Linux counts all memory against the limit")
def test_a_blow_up_is_stopped_at_the_memory_limit(tmp_path):
    (archive := tmp_path / "upload").write_bytes(zipped({"grammar.lark": bytes(100 * MIB)}))
    with pytest.raises(ModelError, match="more than 90 MiB"):
        run_trial(Trial.under(Settings(), archive=archive, memory=90 * MIB), tmp_path)

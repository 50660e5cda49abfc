import os
import shutil
import signal
import time

from kozue_service.server.scratch import Scratch
from tests.service.processes import eventually


def test_the_service_outlives_its_temporary_files_and_its_dictionarys_file(start_server, tmp_path):
    (words := tmp_path / "words.txt").write_text("魚を食\n", encoding="utf-8")
    server = start_server("--user-dict", words, workers=1, KOZUE_STATE_DIR=None)

    def clean():
        (folder,) = server.scratch.iterdir()
        shutil.rmtree(folder)

    def has_the_word():
        return " 魚を食)" in server.parse("猫が魚を食べた。")["sentences"][0]["bracket"]

    words.unlink()
    clean()
    assert has_the_word()
    clean()
    os.kill(server.worker_pids()[0], signal.SIGKILL)
    eventually(lambda: len(server.log("serving")) == 2 or server.process.poll() is not None)
    assert has_the_word()
    assert server.metric("kozue_sentences_total") == 1
    grammar = server.get("/v1/model/grammar").content + b"\n// edited\n"
    assert server.put("/v1/model/grammar", data=grammar, admin=True).status_code == 200
    assert has_the_word()


def test_its_files_never_look_old(tmp_path):
    scratch = Scratch(tmp_path / "scratch")
    (file := scratch.state / "swaps.json").touch()
    began, paths = time.time() - 60, (file, scratch.state, scratch.state.parent)
    for path in paths:
        os.utime(path, (0, 0))
    scratch.start()
    eventually(lambda: all(path.stat().st_mtime > began for path in paths))

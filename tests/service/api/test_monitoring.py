import json
import logging
import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
import requests

from kozue_service.logs import JsonLines
from tests.service.processes import eventually, free_port

DEPLOY = Path(__file__).parents[3] / "deploy"
PARSES = {"route": "/v1/parse", "status": "200"}


def test_counts_add_up_over_workers_and_outlive_them(start_server):
    server = start_server()
    model = server.get("/v1/model").json()["id"]
    for number in range(10):
        server.parse(f"猫が{number}匹寝た。犬が{number}匹寝た。")
    first = server.worker_pids()
    for pid in first:
        os.kill(pid, signal.SIGKILL)
    eventually(lambda: len(server.log("serving")) == 4)
    for _ in range(5):
        server.parse("鳥が寝た。")
    server.post("/v1/parse", json={})

    assert server.metric("kozue_request_seconds_count", **PARSES) == 15
    assert server.metric("kozue_request_seconds_bucket", le="+Inf", **PARSES) == 15
    assert server.metric("kozue_request_seconds_count", route="/v1/parse", status="422") == 1
    assert server.metric("kozue_sentences_total") == 25
    hits, misses = (server.metric(f"kozue_cache_{name}_total") for name in ("hits", "misses"))
    assert (hits, misses) in [(4, 21), (3, 22)]  # each worker has its own cache
    assert server.models() == {model: 2}
    stages = {sample.labels["stage"] for sample in server.samples("kozue_stage_seconds_sum")}
    assert stages >= {"split", "cache", "segment", "parse", "analyse", "render"}


def test_sentences_are_counted_by_status(server):
    before = server.metric("kozue_sentences_total", status="partial")
    answer = server.parse(sentences=["猫が魚を" * 300, "猫が魚を食べた。"])
    assert [sentence["status"] for sentence in answer["sentences"]] == ["partial", "complete"]
    assert server.metric("kozue_sentences_total", status="partial") == before + 1


def test_no_label_or_log_line_holds_what_a_user_sent(server):
    server.parse("秘密SECRET")
    server.post("/v1/parse?SECRET=1", json={"SECRET": "SECRET"})
    server.get("/SECRET", headers={"X-Request-ID": "SECRET with spaces"})
    server.get("/page/SECRET")
    server.request("SECRET", "/healthz")
    with server.connect() as connection:
        connection.sendall(b"SECRET\r\n\r\n")
        connection.recv(4096)
    written = server.get("/metrics").text + server.log_file.read_text()
    assert "SECRET" not in written
    assert "秘密" not in written
    assert server.metric("kozue_request_seconds_count", route="unmatched", status="404") > 0


def test_a_failures_log_line_has_the_place_but_not_the_message():
    with pytest.raises(KeyError) as error:
        {}["SECRET"]
    failure = error.type, error.value, error.tb
    line = JsonLines().format(logging.makeLogRecord({"msg": "failure", "exc_info": failure}))
    assert "SECRET" not in line
    assert json.loads(line)["error"] == "KeyError"
    assert __file__ in json.loads(line)["stack"][-1]


def test_every_log_line_is_json_and_a_requests_carries_its_id(server):
    given = server.post("/v1/parse", json={"text": "猫。"}, headers={"X-Request-ID": "trace-7"})
    made = server.get("/nowhere")
    assert given.headers["X-Request-ID"] == "trace-7"
    lines = {line.get("request_id"): line for line in server.log()}
    assert len(server.log()) == len(server.log_file.read_text().splitlines())
    assert lines[made.headers["X-Request-ID"]]["status"] == 404
    expected = {"route": "/v1/parse", "status": 200, "sentences": 1, "characters": 2}
    assert expected.items() <= lines["trace-7"].items()


def test_promtool_accepts_the_metrics_the_configuration_and_the_alerts(server, tool):
    server.parse("猫が寝た。")
    promtool, exposition = tool("promtool"), server.get("/metrics").content
    subprocess.run([promtool, "check", "metrics"], input=exposition, check=True)
    subprocess.run([promtool, "check", "config", DEPLOY / "prometheus.yml"], check=True)
    cases = Path(__file__).with_name("alerts.test.yml")
    subprocess.run([promtool, "test", "rules", cases], check=True)


def test_a_real_prometheus_scrapes_the_service_with_the_shipped_configuration(
    server, tool, tmp_path
):
    configuration = (DEPLOY / "prometheus.yml").read_text()
    configuration = configuration.replace("kozue:8000", f"127.0.0.1:{server.port}")
    (tmp_path / "prometheus.yml").write_text(configuration.replace("15s", "1s"))
    (tmp_path / "alerts.yml").write_text((DEPLOY / "alerts.yml").read_text())
    address = f"127.0.0.1:{free_port()}"
    options = ["--config.file=prometheus.yml", "--storage.tsdb.path=data"]
    server.parse("猫が寝た。")
    session = requests.Session()
    session.trust_env = False

    def ask(path, **query):
        with suppress(requests.RequestException):
            return session.get(f"http://{address}/api/v1/{path}", params=query).json()["data"]
        return {}

    with subprocess.Popen(
        [tool("prometheus"), *options, f"--web.listen-address={address}"], cwd=tmp_path
    ) as prometheus:
        try:
            query = 'kozue_request_seconds_count{job="kozue",route="/v1/parse",status="200"}'
            (series,) = eventually(lambda: ask("query", query=query).get("result"))
            rules = ask("rules")["groups"][0]["rules"]
        finally:
            prometheus.kill()
    assert float(series["value"][1]) == server.metric("kozue_request_seconds_count", **PARSES)
    assert "KozueDown" in [rule["name"] for rule in rules]

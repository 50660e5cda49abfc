import ipaddress

import psutil
import pytest

from tests.service.answers import detail_of
from tests.service.processes import eventually

ADMIN_ROUTES = [
    ("PUT", "/v1/model"),
    ("PUT", "/v1/model/grammar"),
    ("POST", "/v1/model/reload"),
    ("POST", "/v1/model/rollback"),
]


@pytest.fixture(scope="module")
def plain(start_module_server):
    """The default model, with no settings."""
    return start_module_server(workers=1, model=None, KOZUE_ADMIN_TOKEN="", KOZUE_STATE_DIR=None)


def test_with_no_settings_the_default_model_is_served(plain):
    answer = plain.parse("猫が魚を食べた。")
    assert "(N 猫)" in answer["sentences"][0]["bracket"]
    assert plain.get("/healthz").json() == {"status": "ok"}
    assert plain.get("/readyz").json() == {"status": "ready", "model": answer["model"]}
    assert plain.get("/v1/model").json()["id"] == answer["model"]
    assert plain.get("/v1/model").json()["guide_size"] == "base"
    assert "text/html" in plain.get("/").headers["Content-Type"]


def test_it_listens_on_loopback_alone(plain):
    (listener,) = psutil.Process(plain.process.pid).net_connections()
    assert ipaddress.ip_address(listener.laddr.ip).is_loopback


@pytest.mark.parametrize(("method", "path"), ADMIN_ROUTES)
def test_with_no_token_set_nothing_can_be_changed(plain, method, path):
    response = plain.request(method, path, headers={"Authorization": "Bearer "})
    assert "KOZUE_ADMIN_TOKEN" in detail_of(response, 403)


@pytest.mark.parametrize(("method", "path"), ADMIN_ROUTES)
@pytest.mark.parametrize(
    "offered", [None, "Bearer", "Bearer a-token", "Bearer é", "Basic a-token-for-tests"]
)
def test_a_missing_or_wrong_token_is_refused(server, method, path, offered):
    response = server.request(method, path, headers={"Authorization": offered})
    assert "token" in detail_of(response, 401)
    assert response.headers["WWW-Authenticate"] == "Bearer"


def test_the_model_the_engine_and_the_workers_can_come_from_the_environment(
    start_server, tiny_model, server
):
    settings = {"KOZUE_MODEL": tiny_model, "KOZUE_ENGINE": "lark", "KOZUE_WORKERS": 1}
    other = start_server(workers=None, model=None, wait=False, **settings)
    eventually(lambda: other.log("serving"))
    assert len(other.worker_pids()) == 1
    assert other.parse("猫が寝た。")["model"] == server.get("/v1/model").json()["id"]
    assert "lark" in detail_of(other.post("/v1/parse", json={"words": [["猫"] * 200]}), 422)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"KOZUE_ENGINE": "cyk"}, "KOZUE_ENGINE is 'cyk'"),
        ({"KOZUE_REDIS_URL": "localhost"}, "KOZUE_REDIS_URL is not a Redis address"),
        ({"KOZUE_USER_DICT": "missing.txt"}, "missing.txt"),
        ({"workers": None, "KOZUE_WORKERS": "0"}, "KOZUE_WORKERS: expected a whole number"),
        ({"KOZUE_GUIDE": "huge"}, "KOZUE_GUIDE is 'huge'"),
        ({"KOZUE_GUIDE": "small"}, "has no small guide"),
        ({"model": "nowhere"}, "nowhere"),
    ],
)
def test_a_bad_setting_stops_the_start_with_a_message(start_server, settings, message):
    server = start_server(wait=False, **settings)
    assert server.process.wait(180) == 1
    *_, last = lines = server.log_file.read_text().splitlines()
    assert last.startswith("kozue: ")
    assert message in last
    assert not any("Traceback" in line for line in lines)

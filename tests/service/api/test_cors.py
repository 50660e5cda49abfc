import pytest

from kozue.errors import InputError
from kozue_service.settings import read_settings

FRIEND = "https://app.example.com"
ALLOWED = "Access-Control-Allow-Origin"


@pytest.fixture(scope="module")
def friendly(start_module_server):
    return start_module_server(workers=1, KOZUE_CORS_ORIGINS=f"{FRIEND}/, http://[::1]:3000")


def preflight(server, path, origin, method="POST"):
    asked = {"Access-Control-Request-Method": method}
    asked |= {"Access-Control-Request-Headers": "content-type", "Origin": origin}
    return server.request("OPTIONS", path, headers=asked)


def test_it_is_off_by_default(server):
    assert ALLOWED not in preflight(server, "/v1/parse", FRIEND).headers
    response = server.post("/v1/parse", json={"text": "猫"}, headers={"Origin": FRIEND})
    assert (response.status_code, response.headers.get(ALLOWED)) == (200, None)


@pytest.mark.parametrize("path", ["/v1/parse", "/v1/segment"])
@pytest.mark.parametrize("origin", [FRIEND, "http://[::1]:3000"])
def test_a_listed_origin_may_read_answers_and_errors(friendly, path, origin):
    headers = preflight(friendly, path, origin).headers
    assert (headers[ALLOWED], headers["Access-Control-Allow-Headers"]) == (origin, "content-type")
    for body, status in [({"text": "猫"}, 200), ({}, 422)]:
        response = friendly.post(path, json=body, headers={"Origin": origin})
        assert (response.status_code, response.headers[ALLOWED]) == (status, origin)
        assert "Origin" in response.headers["Vary"]
        assert "Retry-After" in response.headers["Access-Control-Expose-Headers"]
        assert "Access-Control-Allow-Credentials" not in response.headers


@pytest.mark.parametrize(
    "origin",
    [f"{FRIEND}.example.net", f"{FRIEND}:8443", "https://appXexample.com", FRIEND.replace("s", "")],
)
def test_an_origin_that_only_looks_alike_may_not(friendly, origin):
    response = preflight(friendly, "/v1/parse", origin)
    assert (response.status_code, response.headers.get(ALLOWED)) == (200, None)


@pytest.mark.parametrize("path", ["/v1/corrections", "/v1/model/reload", "/metrics"])
def test_no_other_route_is_opened(friendly, path):
    response = preflight(friendly, path, FRIEND)
    assert (response.status_code, response.headers.get(ALLOWED)) == (200, None)
    assert ALLOWED not in friendly.get(path, admin=True, headers={"Origin": FRIEND}).headers


def test_origins_are_read_as_browsers_write_them(monkeypatch):
    monkeypatch.setenv("KOZUE_CORS_ORIGINS", "HTTPS://A.example:443/ http://例え.example:81,*")
    origins = "https://a.example", "http://xn--r8jz45g.example:81", "*"
    assert read_settings({}).cors_origins == origins


@pytest.mark.parametrize("written", ["example.com", "https://a.example/app", "https://*.example"])
def test_what_no_browser_would_send_is_refused(monkeypatch, written):
    monkeypatch.setenv("KOZUE_CORS_ORIGINS", written)
    with pytest.raises(InputError, match=r"KOZUE_CORS_ORIGINS is .* is not an origin"):
        read_settings({})

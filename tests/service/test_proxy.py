# ruff: noqa: F811
"""Web clients, through a real nginx that serves kozue under a path prefix."""

import json
import subprocess
import sys
from contextlib import suppress
from types import SimpleNamespace
from urllib.parse import urljoin

import pytest
import requests

from tests.service.page.browser import browser, parse, visit, words  # noqa: F401
from tests.service.processes import PATIENCE, eventually, free_port

CAT = "猫が魚を食べた。"
CONFIGURATION = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {}
http {
    access_log off;
    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
    uwsgi_temp_path .; scgi_temp_path .;
    server {
        listen 127.0.0.1:%d;
        location / { return 404; }
        location = /elsewhere { default_type text/html; return 200 "<title>another site</title>"; }
        location /tools/kozue/ { proxy_pass %s/; }
    }
}
"""
GENERATED_CALL = """
import json, sys
from client import Client
from client.api.default import parse
from client.models import ParseAnswer, ParseRequest

client = Client(sys.argv[1], httpx_args={"trust_env": False})
answer = parse.sync(client=client, body=ParseRequest(text=sys.argv[2], sentences=None, n_best=2))
assert isinstance(answer, ParseAnswer), answer
(sentence,) = answer.sentences
print(json.dumps([sentence.tokens[0].text, sentence.tree.children[0].label, sentence.to_dict()]))
"""


def get(url):
    with requests.Session() as session, suppress(requests.ConnectionError):
        session.trust_env = False
        return session.get(url, timeout=PATIENCE)
    return None


@pytest.fixture(scope="module")
def site(start_module_server, tool, tmp_path_factory):
    nginx, folder, port = tool("nginx"), tmp_path_factory.mktemp("nginx"), free_port()
    origin = f"http://127.0.0.1:{port}"
    server = start_module_server(workers=1, KOZUE_CORS_ORIGINS="*")
    (folder / "nginx.conf").write_text(CONFIGURATION % (port, server.url))
    with subprocess.Popen([nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as proxy:
        try:
            eventually(lambda: get(f"{origin}/tools/kozue/healthz"))
            yield SimpleNamespace(url=f"{origin}/tools/kozue", origin=origin, server=server)
        finally:
            proxy.kill()


def test_the_page_parses_and_asks_for_nothing_outside_its_prefix(visit, site):
    page = visit()
    [sentence] = parse(page, CAT)
    assert words(page) == [token["text"] for token in sentence["tokens"]]
    page.locator(".node .pill").nth(1).hover()
    assert "clause" in page.locator(".legend").text_content()
    link = page.get_by_role("link", name="API").evaluate("link => link.href")
    assert link == f"{site.url}/openapi.json"


def test_a_client_generated_from_the_description_parses_a_sentence(site, tool, tmp_path):
    address = f"{site.url}/openapi.json"
    document = get(address).json()
    (tmp_path / "openapi.json").write_text(json.dumps(document))
    (tmp_path / "settings.json").write_text('{"post_hooks": []}')
    options = ["--path", "openapi.json", "--config", "settings.json", "--output-path", "client"]
    generate = [tool("openapi-python-client"), "generate", "--meta", "none", *options]
    subprocess.run(generate, cwd=tmp_path, check=True)
    base = urljoin(address, document["servers"][0]["url"])
    call = [sys.executable, "-X", "utf8", "-c", GENERATED_CALL, base, CAT]
    word, label, sentence = json.loads(subprocess.check_output(call, cwd=tmp_path))
    assert (word, label) == ("猫", "IP-MAT")
    assert [sentence | {"cached": True}] == site.server.parse(CAT, n_best=2)["sentences"]


def test_a_page_on_another_origin_can_parse_and_do_nothing_else(browser, site):
    page = browser.new_page()
    page.goto(f"{site.origin}/elsewhere")
    post = """([url, body]) => fetch(url, {method: "POST", body: JSON.stringify(body),
        headers: {"Content-Type": "application/json"}}).then(r => r.json(), e => e.name)"""
    answer = page.evaluate(post, [f"{site.server.url}/v1/parse", {"text": CAT}])
    assert answer["sentences"][0]["text"] == CAT
    assert page.evaluate(post, [f"{site.server.url}/v1/model/reload", {}]) == "TypeError"

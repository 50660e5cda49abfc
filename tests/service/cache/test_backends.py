import json
import pickle
import signal

import pytest

from kozue_service.cache.backends import LocalCache
from tests.service.answers import cached, content, distinct_text
from tests.service.processes import eventually, free_port

TEXT = "猫が魚を食べた。犬が寝た。"


@pytest.fixture(scope="module")
def server(start_module_server, redis_server):
    url = f"{redis_server.url}?decode_responses=true"  # as if copied from another application
    return start_module_server(KOZUE_REDIS_URL=url, KOZUE_CACHE_SECONDS=5000)


@pytest.fixture
def store(server, redis_server):
    wait_for_redis(server)
    redis_server.client.flushall()
    return redis_server.client


def wait_for_redis(server):
    eventually(lambda: len(server.log("cache lost")) == len(server.log("cache back")))


def test_the_local_cache_drops_the_least_recently_used_entry():
    cache = LocalCache(seconds=60, capacity=25_000)
    cache.put({"a": b"a" * 10_000, "b": b"b" * 10_000})
    cache.put({"b": b"b" * 10_000})
    cache.get(["a"])
    cache.put({"c": b"c" * 10_000})
    assert [entry and entry[:1] for entry in cache.get(["a", "b", "c"])] == [b"a", None, b"c"]


def test_an_entry_larger_than_the_local_cache_is_passed_over():
    cache = LocalCache(seconds=60, capacity=1000)
    cache.put({"a": b"a", "b": b"b" * 1000})
    assert cache.get(["a", "b"]) == [b"a", None]


def test_local_entries_expire():
    cache = LocalCache(seconds=0)
    cache.put({"a": b"a"})
    assert cache.get(["a"]) == [None]


def test_all_workers_share_one_look_up_a_request(server, store):
    text = distinct_text(300, "町")
    fresh = server.parse(text)
    store.config_resetstat()
    answers = [server.parse(text) for _ in range(6)]
    assert not any(cached(fresh))
    assert all(all(cached(answer)) and content(answer) == content(fresh) for answer in answers)
    calls = {name: stats["calls"] for name, stats in store.info("commandstats").items()}
    assert calls["cmdstat_mget"] == 6
    assert not {"cmdstat_get", "cmdstat_set"} & set(calls)


def test_entries_are_json_that_expires_under_keys_with_no_text(server, store):
    server.parse(TEXT)
    entries = {json.loads(store.get(key))["sentence"]["text"] for key in store.scan_iter()}
    assert entries == {"猫が魚を食べた。", "犬が寝た。"}
    assert all(key.isascii() and 4000 < store.ttl(key) <= 5000 for key in store.scan_iter())


@pytest.mark.parametrize(
    "spoil",
    [
        lambda own, other: b"",
        lambda own, other: own[:-20],
        lambda own, other: b'{"sentence": {}}',
        lambda own, other: own.replace(b"ROOT", b"BOOT"),
        lambda own, other: pickle.dumps(json.loads(own)),
        lambda own, other: other,
    ],
    ids=["empty", "cut", "other json", "altered", "pickle", "another sentence's"],
)
def test_a_corrupt_entry_is_a_miss_and_is_mended(server, store, spoil):
    fresh = server.parse(TEXT)
    errors = server.metric("kozue_cache_errors_total")
    keys = store.keys()
    own, other = store.mget(keys)
    store.mset({keys[0]: spoil(own, other), keys[1]: spoil(other, own)})
    assert server.parse(TEXT) == fresh
    assert server.metric("kozue_cache_errors_total") == errors + 2
    assert cached(server.parse(TEXT)) == [True, True]


def test_a_full_redis_still_gives_what_it_holds(server, store):
    server.parse("犬が寝た。")
    errors = server.metric("kozue_cache_errors_total")
    store.config_set("maxmemory-policy", "noeviction", "maxmemory", 1)
    try:
        assert [cached(server.parse(TEXT)) for _ in range(3)] == [[False, True]] * 3
    finally:
        store.config_set("maxmemory", "256mb")
    assert server.metric("kozue_cache_errors_total") == errors + 3
    server.parse(TEXT)
    assert cached(server.parse(TEXT)) == [True, True]


def test_a_frozen_redis_is_waited_for_once_a_worker_and_then_comes_back(
    server, store, redis_server
):
    fresh = server.parse(TEXT)
    store.config_resetstat()
    redis_server.process.send_signal(signal.SIGSTOP)
    try:
        assert all(server.parse(TEXT) == fresh for _ in range(30))
    finally:
        redis_server.process.send_signal(signal.SIGCONT)
    wait_for_redis(server)
    stats = store.info("commandstats")
    assert stats["cmdstat_mget"]["calls"] < 15  # with the probes
    assert "cmdstat_set" not in stats
    assert cached(server.parse(TEXT)) == [True, True]


def test_a_killed_redis_costs_no_request_and_is_used_again_once_restarted(
    server, store, redis_server
):
    fresh = server.parse(TEXT)
    redis_server.kill()
    try:
        assert all(server.parse(TEXT) == fresh for _ in range(10))
        assert server.get("/readyz").status_code == 200
    finally:
        redis_server.start()
    wait_for_redis(server)
    server.parse(TEXT)
    assert len(store.keys()) == 2
    assert cached(server.parse(TEXT)) == [True, True]


def test_the_key_covers_the_model_and_the_user_dictionary(
    server, store, redis_server, start_server, tmp_path
):
    (words := tmp_path / "words.txt").write_text("魚を食\n", encoding="utf-8")
    server.parse(TEXT)
    other = start_server(workers=1, KOZUE_REDIS_URL=redis_server.url, KOZUE_USER_DICT=words)
    answer = other.parse(TEXT)
    assert cached(answer) == [False, False]
    assert "魚を食" in [token["text"] for token in answer["sentences"][0]["tokens"]]

    grammar = other.get("/v1/model/grammar").content + b"\n// edited\n"
    other.put("/v1/model/grammar", data=grammar, admin=True).raise_for_status()
    assert cached(other.parse(TEXT)) == [False, False]
    other.post("/v1/model/rollback", admin=True).raise_for_status()
    assert cached(other.parse(TEXT)) == [True, True]


def test_the_service_starts_with_no_redis_there_and_keeps_its_password_quiet(start_server):
    server = start_server(workers=1, KOZUE_REDIS_URL=f"redis://:hush@127.0.0.1:{free_port()}")
    assert cached(server.parse(TEXT)) == [False, False]
    assert server.log("cache lost")[0]["cause"] == "unreachable"
    assert "hush" not in server.log_file.read_text()

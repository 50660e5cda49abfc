import logging

import pytest
import redis

from kozue_service import metrics
from kozue_service.cache.backends import RedisCache
from tests.service.answers import cached
from tests.service.processes import RedisServer, eventually, free_port


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, tool):
    """A cluster of one node, which has no slots yet."""
    tool("redis-server")
    options = "--cluster-enabled", "yes", "--cluster-port", str(free_port())
    server = RedisServer(tmp_path_factory.mktemp("cluster"), *options).start()
    yield server
    server.kill()


@pytest.fixture
def causes(caplog):
    """causes(url) starts a cache and writes to it, and returns the causes that it logged."""

    def run(url):
        caplog.clear()
        with caplog.at_level(logging.WARNING, "kozue"):
            cache = RedisCache(url, 60)
            cache.start()
            cache.put({"kozue:1": b"SECRET DB index is out of range"})
            cache.put({"kozue:2": b"SECRET"})
        logged = [r.fields for r in caplog.records if r.threadName == "MainThread"]
        assert "SECRET" not in str(logged)
        return [fields["cause"] for fields in logged]

    return run


def test_a_database_that_does_not_exist_is_named_before_any_request(start_server, redis_server):
    server = start_server(workers=1, KOZUE_REDIS_URL=redis_server.url.replace("/0", "/99"))
    (line,) = server.log("cache lost")
    assert (line["level"], line["cause"]) == ("warning", "database")
    assert "KOZUE_REDIS_URL" in line["detail"]
    assert cached(server.parse("猫が寝た。")) == [False]
    errors = server.metric("kozue_cache_errors_total")
    eventually(lambda: server.metric("kozue_cache_faults_total", cause="database") > errors)
    assert server.log("cache back") == []


def test_a_cluster_is_named_whatever_its_state(cluster, causes):
    assert causes(cluster.url) == ["cluster"]
    cluster.client.execute_command("CLUSTER", "ADDSLOTSRANGE", 0, 16383)
    eventually(lambda: cluster.client.cluster("info")["cluster_state"] == "ok")
    assert causes(cluster.url) == causes(cluster.url.replace("/0", "/1")) == ["cluster"]
    (counted,) = metrics.CACHE_FAULTS.collect()
    assert max(s.value for s in counted.samples if s.labels["cause"] == "cluster") >= 3


def test_other_refusals_are_named_once_each(redis_server, causes):
    admin: redis.Redis = redis_server.client
    assert causes(redis_server.url) == []
    assert causes(redis_server.url.replace("//", "//nobody:SECRET@")) == ["password"]
    admin.execute_command("ACL SETUSER reader on >word ~* +mget")
    assert causes(redis_server.url.replace("//", "//reader:word@")) == ["permission"]
    admin.config_set("maxmemory-policy", "noeviction", "maxmemory", 1)
    assert causes(redis_server.url) == ["full"]
    admin.config_set("maxmemory", "256mb")

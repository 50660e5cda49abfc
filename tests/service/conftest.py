import pytest

from tests.service.processes import RedisServer, Server, program


def _starter(tmp_path_factory, tiny_model):
    servers = []

    def start(*options, model=tiny_model, wait=True, **settings):
        server = Server(tmp_path_factory.mktemp("server"), *options, model=model, **settings)
        servers.append(server)
        return server.start() if wait else server.launch()

    yield start
    for server in servers:
        server.kill()


@pytest.fixture
def start_server(tmp_path_factory, tiny_model):
    """start_server(*options, workers=2, model=tiny_model, **variables), for this test alone."""
    yield from _starter(tmp_path_factory, tiny_model)


@pytest.fixture(scope="module")
def start_module_server(tmp_path_factory, tiny_model):
    """As start_server, for a fixture that a file's tests share."""
    yield from _starter(tmp_path_factory, tiny_model)


@pytest.fixture(scope="session")
def server(tmp_path_factory, tiny_model):
    """Two workers on the tiny model, shared by all tests that change nothing."""
    server = Server(tmp_path_factory.mktemp("server"), model=tiny_model)
    try:
        yield server.start()
    finally:
        server.kill()


@pytest.fixture(scope="session")
def tool():
    """tool(name) is a program's path, or skips the test."""
    return lambda name: program(name) or pytest.skip(f"{name} is not installed")


@pytest.fixture(scope="module")
def redis_server(tmp_path_factory, tool):
    tool("redis-server")
    server = RedisServer(tmp_path_factory.mktemp("redis")).start()
    yield server
    server.kill()

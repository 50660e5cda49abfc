import subprocess

import jsonschema
import pytest

from tests.service.processes import PATIENCE, TOKEN


def closed(schema):
    return schema | {"additionalProperties": False}


@pytest.mark.parametrize(
    ("path", "options", "name"),
    [
        ("/v1/parse", {"n_best": 2, "format": "svg"}, "ParseAnswer"),
        ("/v1/segment", {}, "SegmentAnswer"),
    ],
)
def test_the_description_names_every_field_of_an_answer(server, path, options, name):
    schemas = server.get("/openapi.json").json()["components"]["schemas"]
    schema = {
        "$ref": f"#/components/schemas/{name}",
        "components": {"schemas": {key: closed(value) for key, value in schemas.items()}},
    }
    answer = server.post(path, json={"sentences": ["猫が魚を食べた。", ""], **options}).json()
    assert len(answer["sentences"]) == 2
    jsonschema.validate(answer, schema)


def test_every_route_that_changes_state_is_marked_as_needing_the_token(server):
    paths = server.get("/openapi.json").json()["paths"]
    open_routes = {
        path
        for path, operations in paths.items()
        for method, operation in operations.items()
        if method != "get" and "security" not in operation
    }
    assert open_routes == {"/v1/parse", "/v1/segment"}
    assert {"/healthz", "/readyz", "/metrics", "/v1/model/rollback"} <= set(paths)


def schemathesis(program, server, *options):
    command = [program, "run", f"{server.url}/openapi.json", "--checks", "all", *options]
    command += ["--seed", "1", "--request-timeout", str(PATIENCE), "--no-color"]
    result = subprocess.run(command, cwd=server.folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


def test_schemathesis_finds_no_fault_without_the_token(server, tool):
    schemathesis(tool("schemathesis"), server, "--max-examples", "30")


def test_schemathesis_finds_no_fault_with_the_token(start_server, tool):
    server = start_server(workers=1)
    schemathesis(
        tool("schemathesis"),
        server,
        *("--header", f"Authorization: Bearer {TOKEN}"),
        *("--include-path-regex", "^/v1/(model|corrections)"),
        *("--max-examples", "3", "--phases", "examples,fuzzing"),
        # No schema can say which strings are grammars, zipped models or trees.
        *("--exclude-checks", "positive_data_acceptance"),
    )

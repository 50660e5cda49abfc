"""Reading the service's answers."""

import http.client
import json


def detail_of(response, status):
    """Check that a response is a problem with this status, and return its cause."""
    assert response.status_code == status, response.text
    assert response.headers["Content-Type"] == "application/problem+json"
    assert response.json()["status"] == status
    return response.json()["detail"]


def raw_detail_of(connection, status):
    """The same, read from a bare socket."""
    response = http.client.HTTPResponse(connection)
    response.begin()
    assert (response.status, response.headers["Content-Type"]) == (
        status,
        "application/problem+json",
    )
    return json.load(response)["detail"]


def cached(answer):
    return [sentence["cached"] for sentence in answer["sentences"]]


def content(answer):
    return [{k: v for k, v in s.items() if k != "cached"} for s in answer["sentences"]]


def distinct_text(sentences, mark):
    return "".join(f"{mark}の猫が{number}匹の魚を食べた。" for number in range(sentences))

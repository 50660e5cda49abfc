"""The service's parts, as a route reaches them."""

from dataclasses import dataclass

from flask import Flask, current_app

from service.lanes import Lanes
from service.live import Live
from service.memo import Memo
from service.notebook import StoredNotebook
from service.settings import Settings
from service.state import State
from service.swaps import Swaps


@dataclass(frozen=True)
class Service:
    settings: Settings
    state: State
    live: Live
    swaps: Swaps
    memo: Memo
    lanes: Lanes
    corrections: StoredNotebook


def service_of(app: Flask) -> Service:
    service: Service = app.extensions["kozue"]
    return service


def current() -> Service:
    return service_of(current_app)

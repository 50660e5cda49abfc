"""gunicorn's threaded worker, made safe from slow clients, and with its errors as problems."""

import logging
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from gunicorn.http import errors
from gunicorn.workers.gthread import ThreadWorker
from werkzeug.exceptions import RequestTimeout

from kozue_service.api import problems
from kozue_service.api.bodies import body_is_unread
from kozue_service.api.context import service_of
from kozue_service.api.monitoring import UNMATCHED, record_request, request_id
from kozue_service.server.slow_clients import Connection

_STATUSES = {
    errors.LimitRequestLine: 414,
    errors.ExpectationFailed: 417,
    errors.LimitRequestHeaders: 431,
}


class Worker(ThreadWorker):  # type: ignore[misc]
    def load_wsgi(self) -> None:
        """Warm the parser before the first connection is accepted."""
        self._flask = self.app.wsgi()
        service = service_of(self._flask)
        self._patience = service.settings.client_seconds
        service.live.start()
        # A short answer needs the GIL many times, and waits this long for a busy thread each time.
        sys.setswitchinterval(0.001)
        self.wsgi = self._answer

    def _answer(self, environ: dict[str, Any], start_response: Callable[..., Any]) -> Any:
        answer = self._flask(environ, start_response)
        if body_is_unread(environ):
            start_response.__self__.force_close()  # type: ignore[attr-defined]
        return answer

    def handle(self, conn: Any) -> Any:
        if not isinstance(conn.sock, Connection):
            conn.sock = Connection(conn.sock, self._patience)
        conn.sock.begin_request()
        keep_open = super().handle(conn)
        if not keep_open:
            conn.sock.finish()
        return keep_open

    def handle_error(self, req: Any, client: Connection, addr: Any, exc: BaseException) -> None:
        """Refuse what never reached Flask."""
        if isinstance(exc, RequestTimeout):
            status, detail = 408, str(exc.description)
        elif isinstance(exc, errors.ParseException):
            status, detail = _STATUSES.get(type(exc), 400), f"the request is not valid HTTP: {exc}"
        else:
            logging.getLogger("kozue").error("failure", exc_info=exc)
            status, detail = 500, problems.UNEXPECTED
        response = problems.problem(status, detail)
        response.headers.update({"Connection": "close", "X-Request-ID": (id := request_id(None))})
        record_request(id, None, UNMATCHED, status, 0.0)
        head = f"HTTP/1.1 {response.status}\r\n{response.headers}"
        with suppress(OSError):
            client.sendall(head.encode() + response.get_data())

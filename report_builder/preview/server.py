"""A web server for one user: loopback only, and only the files of the build."""

import json
import mimetypes
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, unquote, urlsplit

from report_builder.core.digest import digest
from report_builder.core.errors import InputError, ReportBuilderError
from report_builder.pipeline.folder import is_intact, read_manifest
from report_builder.project.files import TEMPLATES

_EMPTY_PAGE = b'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Preview</title><body></body></html>'
_POLL_SECONDS = 20


class Preview(ThreadingHTTPServer):
    """Holds the last good page and the present error, and wakes the browsers that wait for either to change."""

    def __init__(self, port: int, out: Path, page_name: str) -> None:
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise InputError(
                f"Cannot listen on port {port}: {error.strerror}.", "Choose another with --port."
            ) from None
        self.out, self.page_name, self.page = out, page_name, _EMPTY_PAGE
        self.status: dict[str, Any] = {"turn": 0, "page": digest(self.page), "error": None}
        self.changed = threading.Condition()

    def show(self, page: bytes | None, error: ReportBuilderError | None = None) -> None:
        with self.changed:
            self.page = page or self.page
            details = error and {
                "where": str(error.place or ""),
                "source": error.place.source if error.place else "",
                "cause": error.cause,
                "remedy": error.remedy,
            }
            self.status = {"turn": self.status["turn"] + 1, "page": digest(self.page), "error": details}
            self.changed.notify_all()

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A browser that reloads drops its connection, which is no error."""


class _Handler(BaseHTTPRequestHandler):
    server: Preview

    def do_GET(self) -> None:
        preview, url = self.server, urlsplit(self.path)
        name = unquote(url.path).removeprefix("/")
        # Another site can point its own name at 127.0.0.1, but it cannot forge the Host header.
        if self.headers.get("Host", "").lower() not in (
            f"{host}:{preview.server_port}" for host in ("127.0.0.1", "localhost")
        ):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif name in ("", preview.page_name):
            with preview.changed:
                page, version = preview.page, preview.status["page"]
            script = f'<script data-page="{version}">'.encode() + (TEMPLATES / "preview.js").read_bytes() + b"</script>"
            self._send(page + script, "text/html; charset=utf-8")
        elif name == "status":
            seen = parse_qs(url.query).get("seen", [""])[0]
            with preview.changed:
                preview.changed.wait_for(lambda: str(preview.status["turn"]) != seen, _POLL_SECONDS)
                status = preview.status
            self._send(json.dumps(status).encode(), "application/json")
        elif is_intact(preview.out, name, read_manifest(preview.out).files.get(name, "")):
            self._send((preview.out / name).read_bytes(), mimetypes.guess_type(name)[0] or "text/plain; charset=utf-8")
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _send(self, body: bytes, content_type: str) -> None:
        self.send_response(HTTPStatus.OK)
        headers = {"Content-Type": content_type, "Content-Length": str(len(body)), "Cache-Control": "no-store"}
        for key, value in (headers | {"X-Content-Type-Options": "nosniff"}).items():
            self.send_header(key, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not worth a line in the author's terminal."""

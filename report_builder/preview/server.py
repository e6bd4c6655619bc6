"""A web server for one user: loopback only, and only the files of the build."""

import json
import mimetypes
import sys
import threading
from dataclasses import asdict, dataclass
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit

from report_builder.core.digest import digest
from report_builder.core.errors import InputError, ReportBuilderError
from report_builder.pipeline.folder import is_intact, read_manifest
from report_builder.project.files import TEMPLATES

_EMPTY_PAGE = b'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Preview</title><body></body></html>'
# How long a request for news is held open: less than browsers and proxies wait before they give up.
_POLL_SECONDS = 20
_LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class _Status:
    """What preview.js asks for. `turn` counts the builds, and `page` is the digest of the last good page."""

    turn: int
    page: str
    error: dict[str, str] | None = None


def _details(error: ReportBuilderError) -> dict[str, str]:
    return {
        "where": str(error.place or ""),
        "source": error.place.source if error.place else "",
        "cause": error.cause,
        "remedy": error.remedy,
    }


class Preview(ThreadingHTTPServer):
    """Holds the last good page and the present error, and wakes the browsers that wait for either to change."""

    def __init__(self, port: int, out: Path, page_name: str) -> None:
        # Elsewhere this option only allows a quick restart. On Windows it lets a second server share a port in use.
        self.allow_reuse_address = sys.platform != "win32"
        try:
            super().__init__((_LOOPBACK, port), _Handler)
        except OSError as error:
            cause = f"Cannot listen on port {port}: {error.strerror}."
            raise InputError(cause, "Choose another with --port.") from None
        self.out = out
        self.page_name = page_name
        self.page = _EMPTY_PAGE
        self.status = _Status(turn=0, page=digest(self.page))
        self.changed = threading.Condition()

    def show(self, page: bytes | None, error: ReportBuilderError | None = None) -> None:
        details = _details(error) if error else None
        with self.changed:
            self.page = page or self.page
            self.status = _Status(self.status.turn + 1, digest(self.page), details)
            self.changed.notify_all()

    def live_page(self) -> bytes:
        """The page, with the script that keeps it up to date."""
        with self.changed:
            page = self.page
            version = self.status.page
        script = (TEMPLATES / "preview.js").read_bytes()
        return page + f'<script data-page="{version}">'.encode() + script + b"</script>"

    def status_after(self, seen_turn: str) -> _Status:
        """Waits a while for a turn other than the one that the browser has seen."""
        with self.changed:
            self.changed.wait_for(lambda: str(self.status.turn) != seen_turn, _POLL_SECONDS)
            return self.status

    def handle_error(self, request: object, client_address: object) -> None:
        """A browser that reloads drops its connection, which is no error."""


class _Handler(BaseHTTPRequestHandler):
    server: Preview

    def do_GET(self) -> None:
        url = urlsplit(self.path)
        name = unquote(url.path).removeprefix("/")
        if not self._is_addressed_to_us():
            self.send_error(HTTPStatus.FORBIDDEN)
        elif name in ("", self.server.page_name):
            self._send(self.server.live_page(), "text/html; charset=utf-8")
        elif name == "status":
            self._send_status(url.query)
        else:
            self._send_built_file(name)

    def _is_addressed_to_us(self) -> bool:
        """Another site can point its own name at 127.0.0.1, but it cannot forge the Host header."""
        port = self.server.server_port
        host = self.headers.get("Host", "").lower()
        return host in (f"{_LOOPBACK}:{port}", f"localhost:{port}")

    def _send_status(self, query: str) -> None:
        seen_turn = parse_qs(query).get("seen", [""])[0]
        status = self.server.status_after(seen_turn)
        self._send(json.dumps(asdict(status)).encode(), "application/json")

    def _send_built_file(self, name: str) -> None:
        out = self.server.out
        expected = read_manifest(out).files.get(name, "")
        if not is_intact(out, name, expected):
            self.send_error(HTTPStatus.NOT_FOUND)
            return
        content_type, _ = mimetypes.guess_type(name)
        self._send((out / name).read_bytes(), content_type or "text/plain; charset=utf-8")

    def _send(self, body: bytes, content_type: str) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        """Requests are not worth a line in the author's terminal."""

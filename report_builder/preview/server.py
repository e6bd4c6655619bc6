"""A web server for one user: loopback only, only the files of the build, and changes only from its own page."""

import html
import json
import mimetypes
import secrets
import sys
from dataclasses import asdict
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit

from pydantic import BaseModel, ConfigDict, ValidationError

from report_builder.core.errors import InputError, explained
from report_builder.pipeline.folder import is_intact, read_manifest
from report_builder.preview.board import Board, details
from report_builder.preview.source import FileChanged
from report_builder.project.files import TEMPLATES

_LOOPBACK = "127.0.0.1"
_HTML = "text/html; charset=utf-8"
_TOKEN_HEADER = "X-Preview-Token"
_LARGEST_REQUEST = 100_000
# In the order in which they run. They share one scope, which the document's own scripts cannot see.
_SCRIPTS = ("preview/patch.js", "preview/scroll.js", "preview/panel.js", "preview.js")
_HEADERS = {
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    # In another site's frame, a click meant for that site could land on Save.
    "X-Frame-Options": "DENY",
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_OTHER_VALUES = "This file does not exist for the values that you are trying. Save or reset them first."


class _Choice(BaseModel):
    model_config = ConfigDict(extra="forbid")

    values: dict[str, str] = {}
    edition: str | None = None
    reset: bool = False


class Preview(ThreadingHTTPServer):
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
        self.board = Board(page_name.removesuffix(".html"))
        self.token = secrets.token_urlsafe()

    def live_page(self) -> bytes:
        """The page, with the script that adds the panel and keeps both up to date."""
        with self.board.changed:
            page = self.board.shown.page
            state = self.board.state()
        given = {"token": self.token, "state": state, "markup": _asset("preview/panel.html")}
        given["style"] = _asset("preview/panel.css")
        attributes = f'data-page="{state["page"]}" data-given="{html.escape(json.dumps(given))}"'
        script = "".join(map(_asset, _SCRIPTS))
        return page + f'<script {attributes}>"use strict";{{\n{script}}}</script>'.encode()

    def handle_error(self, request: object, client_address: object) -> None:
        """A browser that reloads drops its connection, which is no error."""


def _asset(name: str) -> str:
    """Always our own: a project's templates have no say in the panel."""
    return (TEMPLATES / name).read_text("utf-8")


class _Handler(BaseHTTPRequestHandler):
    server: Preview

    def do_GET(self) -> None:
        url = urlsplit(self.path)
        name = unquote(url.path).removeprefix("/")
        seen = parse_qs(url.query).get("seen", [""])[0]
        board = self.server.board
        if not self._is_addressed_to_us():
            self.send_error(HTTPStatus.FORBIDDEN)
        elif name in ("", self.server.page_name):
            self._send(self.server.live_page(), _HTML)
        elif name == "status":
            self._send_json(asdict(board.status_after(seen)))
        elif name == "state":
            self._send_json(board.state_after(seen))
        elif name == "page":
            self._send_bare_page()
        else:
            self._send_file(name)

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "0")
        if not (length.isdecimal() and int(length) <= _LARGEST_REQUEST):
            self.send_error(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
            return
        # Read in any case: closing on unread data could cost the sender our answer.
        body = self.rfile.read(int(length))
        if not self._is_from_our_page():
            self.send_error(HTTPStatus.FORBIDDEN)
        elif self.path in ("/set", "/save"):
            self._act(body)
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _act(self, body: bytes) -> None:
        board = self.server.board
        message = ""
        try:
            if self.path == "/save":
                message = board.ask_to_save().result()
            else:
                choice = _read_choice(body)
                board.choose(choice.values, choice.edition, choice.reset)
        except Exception as error:
            status = HTTPStatus.CONFLICT if isinstance(error, FileChanged) else HTTPStatus.BAD_REQUEST
            self._send_json({"refusal": details(explained(error)), "state": board.state()}, status)
        else:
            self._send_json({"message": message, "state": board.state()})

    def _is_addressed_to_us(self) -> bool:
        """Another site can point its own name at 127.0.0.1, but it cannot forge the Host header."""
        port = self.server.server_port
        return self._host in (f"{_LOOPBACK}:{port}", f"localhost:{port}")

    @property
    def _host(self) -> str:
        return self.headers.get("Host", "").lower()

    def _is_from_our_page(self) -> bool:
        """Another site can make the browser post here, but it can neither forge the Origin nor read the token."""
        has_token = secrets.compare_digest(self.headers.get(_TOKEN_HEADER, "").encode(), self.server.token.encode())
        return self._is_addressed_to_us() and self.headers.get("Origin") == f"http://{self._host}" and has_token

    def _send_bare_page(self) -> None:
        board = self.server.board
        with board.changed:
            page = board.shown.page
            version = board.status.page
        self._send(page, _HTML, ETag=f'"{version}"')

    def _send_file(self, name: str) -> None:
        """Always one that has the values of the page."""
        out = self.server.out
        shown = self.server.board.shown
        content_type = mimetypes.guess_type(name)[0] or "text/plain; charset=utf-8"
        if name in shown.files:
            self._send(shown.files[name], content_type)
        elif not is_intact(out, name, read_manifest(out).files.get(name, "")):
            self.send_error(HTTPStatus.NOT_FOUND)
        elif shown.tried:
            self._send(_OTHER_VALUES.encode(), "text/plain; charset=utf-8", HTTPStatus.CONFLICT)
        else:
            self._send((out / name).read_bytes(), content_type)

    def _send_json(self, value: object, status: HTTPStatus = HTTPStatus.OK) -> None:
        self._send(json.dumps(value).encode(), "application/json", status)

    def _send(self, body: bytes, content_type: str, status: HTTPStatus = HTTPStatus.OK, **headers: str) -> None:
        self.send_response(status)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        for header, value in (_HEADERS | headers).items():
            self.send_header(header, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        """Requests are not worth a line in the author's terminal."""


def _read_choice(body: bytes) -> _Choice:
    try:
        return _Choice.model_validate_json(body)
    except ValidationError:
        raise InputError("The request is not one of the panel's.", "Reload the page.") from None

"""A running `watch`, and axe-core for the pages that it serves."""

import http.client
import json
import signal
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from axe_playwright_python.sync_playwright import Axe
from support import command

# `make test` installs the latest release there, whose rules are newer than those that the Python package carries.
LATEST_AXE = Path(__file__).parent / "node_modules/axe-core/axe.min.js"


@dataclass
class Watching:
    address: str
    printed: object

    def request(self, path, body=None, **headers):
        """The response, with its body as `content`. A header's name has _ for -."""
        server = urlsplit(self.address)
        connection = http.client.HTTPConnection(server.hostname, server.port)
        sent = {name.replace("_", "-"): value for name, value in headers.items() if value is not None}
        connection.request("GET" if body is None else "POST", path, body, sent)
        response = connection.getresponse()
        response.content = response.read()
        connection.close()
        return response

    def json(self, path):
        return json.loads(self.request(path).content)

    def wait_for_line(self, words):
        next(line for line in self.printed if words in line)


@contextmanager
def watch(folder, project=".", *options):
    arguments = command("watch", project, "--port", 0, *options)
    with subprocess.Popen(arguments, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield Watching(server.stdout.readline().split()[2], server.stdout)
        finally:
            server.send_signal(signal.SIGINT)
    assert server.returncode == 0


def assert_accessible(page):
    """By all of axe-core's default rules, its best practices included."""
    axe = Axe(LATEST_AXE.read_text("utf-8")) if LATEST_AXE.exists() else Axe()
    results = axe.run(page)
    assert results.violations_count == 0, results.generate_report()

"""The live preview's delays and memory. Run alone, it moves the sliders of deer-and-lions: `preview.py [MOVES]`."""

import html
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count, cycle, islice
from pathlib import Path
from typing import Any

PROGRAM = [sys.executable, "-m", "report_builder", "--quiet"]
# Each reaches different tasks and figures of deer-and-lions.
SLIDERS = {"deer.p": 1.2, "logistic_prey.kappa": 0.5, "lotka_volterra.alpha": 1.5}
# No value is used twice, so no move finds its result cached. A thousand of these steps change no verdict.
_STEP = 0.00002
_PDF_POLL_SECONDS = 0.1
_PDF_PATIENCE_SECONDS = 300
_fresh = count(1)


class Preview:
    """Talks to a running `watch` as its page does."""

    def __init__(self, process: subprocess.Popen[str], out: Path) -> None:
        assert process.stdout
        self._pid = process.pid
        self._out = out
        self._address = process.stdout.readline().split()[2].rstrip("/")
        self._direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self._status: dict[str, Any] = {"turn": 0, "page": ""}
        self._wait_for_new_page()
        given = re.findall(r'data-given="([^"]*)"', self._get("/").decode())[-1]
        self._token = json.loads(html.unescape(given))["token"]

    def _get(self, path: str) -> bytes:
        with self._direct.open(self._address + path) as response:
            return response.read()

    def _post(self, path: str, body: object) -> None:
        headers = {"Origin": self._address, "X-Preview-Token": self._token}
        self._direct.open(urllib.request.Request(self._address + path, json.dumps(body).encode(), headers)).close()

    def _wait_for_new_page(self) -> None:
        old = self._status
        while self._status["turn"] == old["turn"] or self._status["page"] == old["page"]:
            self._status = json.loads(self._get(f"/status?seen={self._status['turn']}"))
            if self._status["error"]:
                sys.exit(f"failed: {self._status['error']}")

    def delay(self, change: Callable[[], object]) -> float:
        """Seconds from the start of `change` until the new page has been received."""
        begun = time.perf_counter()
        change()
        self._wait_for_new_page()
        self._get("/page")
        return time.perf_counter() - begun

    def move(self, name: str, near: float) -> float:
        value = f"{near + next(_fresh) * _STEP:.6f}"
        return self.delay(lambda: self._post("/set", {"values": {name: value}}))

    def wait_for_pdf(self) -> None:
        """Until then its process competes for a core."""
        deadline = time.monotonic() + _PDF_PATIENCE_SECONDS
        while not (self._out / "report.pdf").exists():
            if time.monotonic() > deadline:
                sys.exit("failed: the preview made no PDF")
            time.sleep(_PDF_POLL_SECONDS)

    def peaks(self) -> dict[int, float]:
        """The most MiB that the server and each process under it have had resident, by process id. Linux only."""
        peaks = {}
        for pid in _family(self._pid):
            with suppress(OSError):
                if found := re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text()):
                    peaks[pid] = int(found[1]) / 2**10
        return peaks


def _family(pid: int) -> Iterator[int]:
    yield pid
    for status in Path("/proc").glob("[0-9]*/status"):
        with suppress(OSError):
            if f"\nPPid:\t{pid}\n" in status.read_text():
                yield from _family(int(status.parent.name))


@contextmanager
def watching(project: Path | str, out: Path) -> Iterator[Preview]:
    """A preview that has made its first page and PDF."""
    command = [*PROGRAM, "watch", str(project), "--port", "0", "--out", str(out)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            preview = Preview(server, out)
            preview.wait_for_pdf()
            yield preview
        finally:
            server.terminate()


def save_delays(
    project: Path, out: Path, edits: Mapping[str, Callable[[], object]], repeats: int = 5
) -> dict[str, float]:
    """For each edit of the project's files, the median seconds until the new HTML."""

    def after(edit: Callable[[], object]) -> float:
        seconds = preview.delay(edit)
        preview.wait_for_pdf()
        return seconds

    with watching(project, out) as preview:
        return {name: statistics.median(after(edit) for _ in range(repeats)) for name, edit in edits.items()}


def slider_delays(
    project: Path | str, out: Path, sliders: Mapping[str, float] = SLIDERS, repeats: int = 5
) -> dict[str, float]:
    """For each slider, the median seconds from a move until the new HTML."""
    with watching(project, out) as preview:
        return {
            name: statistics.median(preview.move(name, near) for _ in range(repeats)) for name, near in sliders.items()
        }


def peak_memory(project: Path | str, out: Path, moves: int, sliders: Mapping[str, float] = SLIDERS) -> dict[int, float]:
    """The peak MiB of every process, by its id, after so many moves. Each is waited for, so none is dropped."""
    with watching(project, out) as preview:
        for name, near in islice(cycle(sliders.items()), moves):
            preview.move(name, near)
        return preview.peaks()


def main(out: Path, moves: int) -> None:
    for name, seconds in slider_delays("deer-and-lions", out).items():
        print(f"a move of {name}: {seconds:.2f} s", flush=True)
    peaks = peak_memory("deer-and-lions", out, moves)
    print(f"after {moves} moves:", ", ".join(f"{peak:.0f} MiB" for peak in peaks.values()))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 30)

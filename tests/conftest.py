import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import json
from functools import cache
from itertools import count

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings
from support import program, visible

import report_builder as rb
from report_builder.pipeline import isolation

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def api_in_this_process():
    """A thread left by some other test must not send the API's work where no patch reaches it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(isolation, "is_alone", lambda: True)
        yield


@pytest.fixture
def folder(tmp_path):
    """Writes a project and returns its folder."""
    numbers = count()

    def write(yaml, prose=None, files=None):
        root = tmp_path / f"project {next(numbers)} é"
        for name, data in ({"report.yaml": yaml} | ({"report.md": prose} if prose else {}) | (files or {})).items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return root

    return write


@pytest.fixture
def computed(folder):
    """The tasks of results.json for a YAML text."""
    return lambda yaml, **files: rb.compute(rb.load(folder(yaml, **files)))["tasks"]


@pytest.fixture
def page(folder):
    """The HTML of one edition of a project."""

    def build(yaml, prose=None, files=None, edition="report"):
        root = folder(yaml, prose, files)
        return rb.build(rb.load(root), root / "out", editions=[edition], formats=["html"])[0].read_text("utf-8")

    return build


class Built:
    def __init__(self, out):
        self.out = out
        self.tasks = json.loads((out / "results.json").read_text("utf-8"))["tasks"]

    def html(self, edition="report"):
        return (self.out / f"{edition}.html").read_text("utf-8")

    def text(self, edition="report"):
        return visible(self.html(edition))


@pytest.fixture(scope="session")
def bundled(tmp_path_factory, worker_id):
    """Every edition of a bundled project, built once for all the test processes."""
    root = tmp_path_factory.getbasetemp()
    root = root if worker_id == "master" else root.parent

    @cache
    def build(name):
        with FileLock(root / f"{name}.lock"):
            rb.build(rb.load(name), root / name, editions=["report", "key", "handout"])
        return Built(root / name)

    return build


@pytest.fixture(scope="module")
def browser():
    executable = program("chromium", "chromium-browser", "google-chrome")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=["--disable-quic"])
        yield chromium
        chromium.close()

"""The API leaves its caller's process as it was, and gives the same bytes from any thread and under any settings."""

import json
import math
import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial
from pathlib import Path

import pytest
from support import DEER, contents

import report_builder as rb
from report_builder.core import guards, limits
from report_builder.mathematics.symbolic.budget import attempt
from report_builder.pipeline import helper, isolation

SPRING = """\
tasks:
  exact: {kind: closed_form, equations: "y' = t - y", conditions: ["y(0) = 1"]}
  run: {kind: simulate, equations: "y'' + y = 0", starts: [{y: 1, y': 0}], span: [0, 3]}
"""
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="memory is measured only on Linux")


@pytest.fixture(scope="module")
def call(tmp_path_factory):
    root = tmp_path_factory.mktemp("callers")
    for name, text in {"deer": DEER, "spring": SPRING}.items():
        (root / f"{name}.yaml").write_text(text)

    def run(manner, settings):
        out = root / f"{manner} {settings}"
        script = Path(__file__).with_name("api_caller.py")
        arguments = [sys.executable, script, manner, settings, out, root / "deer.yaml", root / "spring.yaml"]
        done = subprocess.run(arguments, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return json.loads(done.stdout) | {"files": contents(out)}

    return run


@pytest.fixture(scope="module")
def serial(call):
    return call("alone", "usual")


@pytest.mark.long
def test_a_plain_script_finds_everything_as_it_was(serial):
    assert serial["changed"] == []
    assert serial["results"][1]["tasks"]["run"]["runs"][0]["final"]["y"] == pytest.approx(math.cos(3))
    assert {"deer.yaml/key.pdf", "spring.yaml/key.html"} <= set(serial["files"])


@pytest.mark.long
def test_the_callers_settings_are_neither_used_nor_lost(call, serial):
    assert call("alone", "chosen") == serial


@pytest.mark.long
def test_three_threads_give_the_serial_bytes_and_a_fourth_sees_no_change(call, serial):
    seen = call("threads", "chosen")
    assert seen["changed"] == []
    assert seen["looks"] > 10
    assert seen["results"] == [serial["results"][0], *serial["results"]]
    assert seen["files"] == serial["files"]


@pytest.fixture
def with_helper(monkeypatch):
    monkeypatch.setattr(isolation, "is_alone", lambda: False)


def test_the_helper_follows_the_callers_folder_and_environment(with_helper, folder, monkeypatch):
    assert isolation.isolated(os.getpid) != os.getpid()
    monkeypatch.chdir(folder(DEER.replace("x/L", "x/K")))
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert isolation.isolated(partial(os.getenv, "SOURCE_DATE_EPOCH")) == "86400"
    with pytest.raises(rb.InputError, match="Unknown symbol 'K'") as caught:
        rb.load(".")
    assert (caught.value.place.file, caught.value.place.line) == ("report.yaml", 5)


def test_a_helper_that_dies_is_reported_and_replaced(with_helper):
    with pytest.raises(rb.ReportBuilderError, match="helper process ended"):
        isolation.isolated(partial(os._exit, 1))
    assert isolation.isolated(partial(print, "noise")) is None
    with pytest.raises(ZeroDivisionError):
        isolation.isolated(partial(divmod, 1, 0))


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_the_helper_and_the_next_call_gets_its_own_answer(with_helper):
    first = isolation.isolated(os.getpid)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, signal.pthread_kill, (threading.get_ident(), signal.SIGINT)).start()
        isolation.isolated(partial(time.sleep, 500))
    with pytest.raises(ProcessLookupError):
        os.kill(first, 0)
    assert isolation.isolated(partial(abs, -3)) == 3


def test_a_frozen_application_is_not_started_again_as_a_helper(with_helper, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert isolation.isolated(os.getpid) == os.getpid()


@on_linux
def test_our_own_processes_keep_the_cap_on_memory():
    allocation = partial(bytes, 2 * limits.SYMBOLIC_BYTES)
    assert helper.run(partial(attempt, allocation)).out_of_work


@on_linux
def test_without_a_cap_growing_work_is_still_stopped(monkeypatch):
    monkeypatch.setattr(limits, "SYMBOLIC_BYTES", guards._MEMORY_RESERVE + 10_000_000)
    monkeypatch.setattr(guards, "_is_own_process", threading.Event())

    def hoard():
        kept = []
        for _ in range(200):
            kept.append(bytearray(1_000_000))
            time.sleep(0.005)
        return len(kept)

    assert attempt(hoard).out_of_work

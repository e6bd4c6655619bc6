"""macOS and Windows are simulated here, as docs/installing.md says."""

import errno
import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from support import program

from report_builder import InputError
from report_builder.preview.server import Preview
from report_builder.writers.pdf import system_libraries

ROOT = Path(__file__).parents[1]
LIBRARIES = {
    "libgobject-2.0.0.dylib": "libgobject-2.0.so.0",
    "libpango-1.0.dylib": "libpango-1.0.so.0",
    "libpangoft2-1.0.dylib": "libpangoft2-1.0.so.0",
    "libharfbuzz.0.dylib": "libharfbuzz.so.0",
    "libfontconfig.1.dylib": "libfontconfig.so.1",
}
# A loader that finds nothing by name, and opens Linux's library for each file in Homebrew's folder.
ON_A_MAC = """
import builtins, os, sys, types, cffi
from report_builder.writers.pdf import system_libraries

load = cffi.FFI.dlopen
def dlopen(ffi, name, flags=0):
    if not os.path.isabs(name):
        raise OSError(f"{name}: no such file")
    with open(name) as file:
        return load(ffi, file.read(), flags)
cffi.FFI.dlopen = dlopen
system_libraries.sys = types.SimpleNamespace(platform="darwin", modules=sys.modules)
system_libraries._HOMEBREW_PREFIXES = (sys.argv[1],)

def state():
    return dict(os.environ), cffi.FFI, cffi.FFI.dlopen, sys.stdout, builtins.print, builtins.__import__
before = state()
assert system_libraries.are_present()
assert state() == before
import weasyprint
assert weasyprint.HTML(string="text").write_pdf().startswith(b"%PDF")
"""
BROKEN_PANGO = """
import cffi
load = cffi.FFI.dlopen
def dlopen(ffi, name, flags=0):
    if "pango" in name:
        raise OSError("incompatible architecture" if name == "libpango-1.0.dylib" else "no such file")
    return load(ffi, name, flags)
cffi.FFI.dlopen = dlopen
from report_builder.cli import run
run()
"""


def test_homebrews_pango_is_found_and_the_process_is_left_as_it_was(tmp_path):
    (tmp_path / "lib").mkdir()
    for on_a_mac, on_linux in LIBRARIES.items():
        (tmp_path / "lib" / on_a_mac).write_text(on_linux)
    done = subprocess.run([sys.executable, "-c", ON_A_MAC, tmp_path], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr


@pytest.mark.long
@pytest.mark.parametrize("options", [[], ["--debug"]])
def test_only_debug_shows_the_loaders_error(folder, options):
    root = folder("title: Words\ntasks: {rest: {kind: equilibria, equations: x' = -x}}", "Only words.")
    call = [sys.executable, "-c", BROKEN_PANGO, "build", ".", "--out", "out", *options]
    done = subprocess.run(call, cwd=root, capture_output=True, text=True)
    assert "Install them with" in done.stderr
    assert ("incompatible architecture" in done.stderr) == bool(options)


def test_windows_is_told_the_package_whose_folder_weasyprint_searches(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    command = system_libraries.install_command().split(" (")[0]
    assert command == "pacman -S mingw-w64-ucrt-x86_64-pango"
    assert command in (ROOT / "docs/installing.md").read_text("utf-8")


class WindowsSocket(socket.socket):
    """There SO_REUSEADDR shares a port that is in use, as SO_REUSEPORT does here."""

    def setsockopt(self, level, option, value):
        super().setsockopt(level, socket.SO_REUSEPORT if option == socket.SO_REUSEADDR else option, value)


def test_a_second_preview_on_a_taken_port_fails_on_windows(monkeypatch, tmp_path):
    monkeypatch.setattr(socket, "socket", WindowsSocket)
    monkeypatch.setattr(sys, "platform", "win32")
    with Preview(0, tmp_path, "report.html") as first, pytest.raises(InputError, match=os.strerror(errno.EADDRINUSE)):
        Preview(first.server_port, tmp_path, "report.html")


@pytest.mark.parametrize(("uv_status", "installers"), [(None, ["python"]), (0, ["uv"]), (1, ["uv", "python"])])
def test_the_first_make_prefers_uv_and_shows_its_steps(tmp_path, uv_status, installers):
    def stand_in(path, status):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f'#!/bin/sh\necho "{path.name} $*"\nexit {status}\n')
        path.chmod(0o755)

    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    stand_in(tmp_path / ".venv/bin/python", 0)
    (tmp_path / "tools").mkdir()
    (tmp_path / "tools/touch").symlink_to(program("touch"))
    if uv_status is not None:
        stand_in(tmp_path / "tools/uv", uv_status)
    call = [program("make"), ".venv/installed", "PYTHON=.venv/bin/python"]
    environment = {"PATH": str(tmp_path / "tools")}
    done = subprocess.run(call, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    lines = done.stdout.splitlines()
    assert [line.split()[0] for line in lines if "pip install" in line] == installers
    assert [line[:5] for line in lines if line.startswith("[")] == ["[1/3]", "[2/3]", "[3/3]"]
    assert "--quiet" not in done.stdout

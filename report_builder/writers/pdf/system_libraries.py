"""The system libraries that WeasyPrint needs. `python -m` on this module installs them if no password is needed."""

import contextlib
import io
import os
import shutil
import subprocess
import sys
from functools import cache

_INSTALLERS = {
    "apt-get": "apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "dnf": "dnf install -y pango harfbuzz",
    "pacman": "pacman -S --noconfirm pango harfbuzz",
    "apk": "apk add pango harfbuzz-subset",
    "zypper": "zypper install -y libpango-1_0-0 libharfbuzz-subset0",
    "brew": "brew install pango",
}


def _installer() -> str | None:
    for tool, command in _INSTALLERS.items():
        if shutil.which(tool):
            return command
    return None


def install_command() -> str:
    """The one command for this platform."""
    if sys.platform == "win32":
        return "pacman -S mingw-w64-x86_64-pango (in an MSYS2 shell)"
    if sys.platform == "darwin":
        return _INSTALLERS["brew"]
    command = _installer() or _INSTALLERS["apt-get"]
    return command if command.startswith("brew") else f"sudo {command}"


@cache
def are_present(*, with_subsetter: bool = False) -> bool:
    """Asked only once, because a failed import leaves WeasyPrint half loaded."""
    try:
        # WeasyPrint prints its own advice before it raises.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            from weasyprint.text import ffi
    except (OSError, ImportError):
        return False
    return not with_subsetter or ffi.harfbuzz_subset is not None


def install() -> None:
    command = _installer()
    if are_present(with_subsetter=True) or command is None:
        return
    print("Installing Pango and HarfBuzz for PDF output ...")
    if command.startswith("apt-get"):
        _run("apt-get update")
    if not _run(command):
        print(f"They could not be installed without a password. Run: {install_command()}")


def _run(command: str) -> bool:
    """Whether it succeeded. `sudo -n` fails instead of asking for a password."""
    arguments = command.split()
    if not command.startswith("brew") and os.geteuid() != 0:
        arguments = ["sudo", "-n", *arguments]
    try:
        return subprocess.run(arguments, capture_output=True, stdin=subprocess.DEVNULL).returncode == 0
    except OSError:
        return False


if __name__ == "__main__":
    install()

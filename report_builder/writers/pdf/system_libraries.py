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
    return next((command for tool, command in _INSTALLERS.items() if shutil.which(tool)), None)


def install_command() -> str:
    """The one command for this platform."""
    if sys.platform == "win32":
        return "pacman -S mingw-w64-x86_64-pango (in an MSYS2 shell)"
    command = _INSTALLERS["brew"] if sys.platform == "darwin" else _installer() or _INSTALLERS["apt-get"]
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
    prefix = [] if command.startswith("brew") or os.geteuid() == 0 else ["sudo", "-n"]
    print("Installing Pango and HarfBuzz for PDF output ...")
    steps = ["apt-get update", command] if command.startswith("apt-get") else [command]
    with contextlib.suppress(OSError):
        codes = [
            subprocess.run([*prefix, *step.split()], capture_output=True, stdin=subprocess.DEVNULL).returncode
            for step in steps
        ]
        if codes[-1] == 0:
            return
    print(f"They could not be installed without a password. Run: {install_command()}")


if __name__ == "__main__":
    install()

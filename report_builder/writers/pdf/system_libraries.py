"""The system libraries that WeasyPrint needs. `python -m` on this module installs them if no password is needed."""

import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from report_builder.writers.pdf.bindings import BINDINGS, load_weasyprint

_INSTALLERS = {
    "apt-get": "apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "dnf": "dnf install -y pango harfbuzz",
    "pacman": "pacman -S --noconfirm pango harfbuzz",
    "apk": "apk add pango harfbuzz-subset",
    "zypper": "zypper install -y libpango-1_0-0 libharfbuzz-subset0",
    "brew": "brew install pango",
}
# On Apple silicon, and on Intel.
_HOMEBREW_PREFIXES = ("/opt/homebrew", "/usr/local")


def _installer() -> str | None:
    for tool, command in _INSTALLERS.items():
        if shutil.which(tool):
            return command
    return None


def install_command() -> str:
    """The one command for this platform."""
    if sys.platform == "win32":
        return "pacman -S mingw-w64-ucrt-x86_64-pango (in the UCRT64 shell of MSYS2, from msys2.org)"
    if sys.platform == "darwin":
        return _INSTALLERS["brew"]
    command = _installer() or _INSTALLERS["apt-get"]
    return command if command.startswith("brew") else f"sudo {command}"


@cache
def _loader_errors() -> tuple[str, ...]:
    """Loads WeasyPrint, once. Nothing if that works, and otherwise what the system's loader said."""
    errors: list[str] = []
    for folder in [None, *_homebrew_folders()]:
        failures = load_weasyprint(folder)
        if not failures:
            return ()
        errors += failures
    return tuple(errors)


def _homebrew_folders() -> list[Path]:
    """Only Homebrew's own Python looks in these by itself."""
    if sys.platform != "darwin":
        return []
    prefixes = dict.fromkeys([os.environ.get("HOMEBREW_PREFIX"), *_HOMEBREW_PREFIXES])
    folders = [Path(prefix, "lib") for prefix in prefixes if prefix]
    return [folder for folder in folders if (folder / "libpango-1.0.dylib").exists()]


def are_present(*, with_subsetter: bool = False) -> bool:
    if _loader_errors():
        return False
    return not with_subsetter or sys.modules[BINDINGS].harfbuzz_subset is not None


def with_loader_errors(error: Exception) -> Exception:
    """As notes, which show only in a traceback and, unlike a cause, survive the way back from a worker process."""
    for message in _loader_errors():
        error.add_note(f"The loader said: {message}")
    return error


def install() -> None:
    command = _installer()
    if are_present(with_subsetter=True):
        return
    if command is None:
        print(f"Pango or HarfBuzz is missing, and so is a known package manager. With one, run: {install_command()}")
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

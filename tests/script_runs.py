"""Running a generated script."""

import os
import re
import subprocess
import sys

from support import program


def script_numbers(out, stem, suffix):
    """Every number that follows a colon in what a script prints."""
    call = [sys.executable] if suffix == "py" else [program("octave"), "--no-gui", "--quiet"]
    environment = os.environ | {"MPLBACKEND": "Agg"}
    ran = subprocess.run([*call, f"{stem}.{suffix}"], cwd=out, env=environment, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return [float(word) for numbers in re.findall(r": (.*)", ran.stdout) for word in numbers.split()]

"""Compiling the LaTeX that we write, away from the folder that it was written in."""

import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from support import program

# In points. Less is not seen.
TOLERATED_OVERFLOW = 3
_FAULTS = re.compile(r"^(?:!|Missing character|pdfTeX warning|LaTeX Warning:|Package hyperref Warning).*", re.MULTILINE)
_OVERFLOW = re.compile(r"^Overfull \\[hv]box \(([\d.]+)pt.*", re.MULTILINE)
_MOST_RUNS = 4


@dataclass
class Compiled:
    source: str
    pdf: Path
    # The text of each page, laid out as it is printed.
    pages: list[str]
    # The number that LaTeX gave to each label.
    numbers: dict[str, str]

    @property
    def text(self):
        return " ".join(" ".join(self.pages).split())


def compiled(tex):
    """Fails on an error, an undefined reference, a missing character or a line that sticks out."""
    pdflatex, pdftotext = program("pdflatex"), program("pdftotext")
    folder = Path(tempfile.mkdtemp(dir=tex.parent.parent, prefix=".compiled"))
    shutil.copy(tex, folder)
    figures = tex.with_name(f"{tex.stem}-figures")
    if figures.exists():
        shutil.copytree(figures, folder / figures.name)
    for _ in range(_MOST_RUNS):
        options = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
        done = subprocess.run([pdflatex, *options, tex.name], cwd=folder, capture_output=True)
        log = (folder / f"{tex.stem}.log").read_text("utf-8", "replace")
        assert done.returncode == 0, log[-2000:]
        if not re.search("Rerun (to get|LaTeX)", log):
            break
    overflows = [match[0] for match in _OVERFLOW.finditer(log) if float(match[1]) > TOLERATED_OVERFLOW]
    faults = _FAULTS.findall(log) + overflows
    assert not faults, faults

    pdf = folder / f"{tex.stem}.pdf"
    text = subprocess.run([pdftotext, "-layout", pdf, "-"], capture_output=True, check=True).stdout.decode()
    labels = re.findall(r"\\newlabel\{(.*?)\}\{\{+(.*?)\}", (folder / f"{tex.stem}.aux").read_text("utf-8", "replace"))
    return Compiled(tex.read_text("utf-8"), pdf, text.split("\f")[:-1], dict(labels))

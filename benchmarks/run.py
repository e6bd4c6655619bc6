"""Speed and memory, as ratios to a baseline from the same run. `--large` adds 1,000 slider moves and a class of 300."""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path

import preview

HERE = Path(__file__).resolve().parent
PROGRAM = [sys.executable, "-m", "report_builder", "--quiet"]
REPEATS = 5
MOST_MIB = 500
# Each edit reaches different tasks and figures. A value is never used twice, so no edit finds its result cached.
EDITS = {
    "deer.p": (r"(?<=p: )1\.2\d*", "1.2"),
    "kappa": (r"(?<=kappa: )0\.5\d*", "0.5"),
    "alpha": (r"(?<=alpha: )1\.5\d*", "1.5"),
}
_fresh = count(1)
Measure = tuple[float, float]


def timed(*command: str | Path) -> Measure:
    """Wall seconds, and the peak MiB of the largest process."""
    begun = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - begun, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def median(run: Callable[[], Measure], repeats: int = REPEATS) -> Measure:
    seconds, memory = zip(*(run() for _ in range(repeats)), strict=True)
    return statistics.median(seconds), max(memory)


def edit(project: Path, name: str) -> None:
    pattern, stem = EDITS[name]
    path = project / "report.yaml"
    path.write_text(re.sub(pattern, f"{stem}{next(_fresh):02}1", path.read_text("utf-8"), count=1), "utf-8")


def class_of(size: int, folder: Path) -> Measure:
    roster = folder / f"roster-{size}.txt"
    roster.write_text("".join(f"{number:04}\n" for number in range(size)))
    return timed(*PROGRAM, "class", "deer-and-lions", "--roster", roster, "--out", folder / f"class-{size}")


def homework_key(folder: Path) -> Measure:
    out = folder / "homework"
    shutil.rmtree(out, ignore_errors=True)
    return timed(*PROGRAM, "build", "homework", "--edition", "key", "--out", out)


def scaled(folder: Path, tasks: int, steps: int) -> Measure:
    lines = ["models: {m: {equations: {x: r*x*(1 - x/9)}, parameters: {r: 1}}}", "tasks:"]
    lines += [
        f"  t{n}: {{kind: euler, starts: [{1 + n / 10}], span: [0, 10], steps: [{10 / steps}]}}" for n in range(tasks)
    ]
    (folder / "scaled.yaml").write_text("\n".join(lines))
    return median(lambda: timed(*PROGRAM, "build", folder / "scaled.yaml", "--out", folder / "scaled", "--no-cache"), 3)


def swept(folder: Path, values: int) -> Measure:
    (folder / "swept.yaml").write_text(
        "models: {m: {equations: y'' + 3y' + 16y = cos(w*t), parameters: {w: 1}}}\n"
        f"tasks: {{curve: {{kind: sweep, parameter: w, range: [1, 6], count: {values}, start: [0, 0], span: [0, 10],\n"
        "  measure: {size: {amplitude: y}}}}"
    )
    return median(lambda: timed(*PROGRAM, "build", folder / "swept.yaml", "--out", folder / "swept", "--no-cache"), 3)


def row(name: str, seconds: float, ratio: float, target: float, memory: float = 0) -> None:
    verdict = "met" if ratio <= target and memory < MOST_MIB else "MISSED"
    peak = f"{memory:.0f} MiB" if memory else ""
    print(f"{name:<38}{seconds:8.2f} s {ratio:7.3f} x  at most {target:<5g}{peak:>9}  {verdict}", flush=True)


def main(folder: Path) -> None:
    project, out = folder / "project", folder / "out"
    timed(*PROGRAM, "init", project, "--from", "deer-and-lions")
    build = (*PROGRAM, "build", project, "--out", out)
    base, memory = median(lambda: timed(sys.executable, HERE / "baseline.py", folder / "baseline.pdf"))
    print(f"{'baseline':<38}{base:8.2f} s, {memory:.0f} MiB, {os.cpu_count()} cores", flush=True)

    def build_after(change: Callable[[], object]) -> Measure:
        return median(lambda: (change(), timed(*build))[1])

    cases: list[tuple[str, Callable[[], object], float]] = [
        ("cold", lambda: shutil.rmtree(out, ignore_errors=True), 0.50)
    ]
    cases += [(f"after an edit of {name}", partial(edit, project, name), 0.35) for name in EDITS]
    for name, change, target in [*cases, ("nothing changed", lambda: None, 0.04)]:
        seconds, memory = build_after(change)
        row(name, seconds, seconds / base, target, memory)
    seconds, memory = median(lambda: homework_key(folder))
    row("homework key, cold", seconds, seconds / base, 1.0, memory)
    saves = preview.save_delays(project, folder / "preview", {name: partial(edit, project, name) for name in EDITS})
    for name, seconds in saves.items():
        row(f"preview after a save of {name}", seconds, seconds / base, 0.04)
    for name, seconds in preview.slider_delays("deer-and-lions", folder / "sliders").items():
        row(f"preview after a move of {name.partition('.')[2]}", seconds, seconds / base, 0.04)
    thirty, memory = class_of(30, folder)
    row("class of 30, per student", thirty / 30, thirty / 30 / base, 0.18, memory)
    if "--large" in sys.argv:
        memory = max(preview.peak_memory("deer-and-lions", folder / "sliders", 1000).values())
        print(f"{'preview after 1,000 moves':<38}{memory:8.0f} MiB  {'met' if memory < MOST_MIB else 'MISSED'}")
        seconds, memory = class_of(300, folder)
        row("class of 300, against 30", seconds, seconds / thirty, 11, memory)
    for name, small, large in (
        ("50 tasks, against 5", (5, 100), (50, 100)),
        ("10^6 steps, against 10^5", (1, 10**5), (1, 10**6)),
    ):
        seconds, memory = scaled(folder, *large)
        row(name, seconds, seconds / scaled(folder, *small)[0], 11, memory)
    seconds, memory = swept(folder, 100)
    row("sweep of 100 values, against 10", seconds, seconds / swept(folder, 10)[0], 11, memory)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

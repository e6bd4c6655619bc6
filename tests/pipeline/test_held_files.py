"""Class sets and the preview, with their files held open as on Windows."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from disks import held
from support import contents, pdf_text

from report_builder.cli import main
from report_builder.core.terminal import Terminal
from report_builder.pipeline import workers
from report_builder.pipeline.workers import InProcess
from report_builder.preview import printing
from report_builder.preview.board import Board
from report_builder.preview.session import Session

YAML = """\
title: Before
models: {m: {equations: {x: -k*x}, parameters: {k: 1}}}
tasks: {run: {kind: euler, starts: [1], span: [0, 1], steps: [0.5]}}
class: {vary: {m.k: [0.2, 0.4, 0.6, 0.8]}}
"""
PROSE = "::: question\nTake two steps.\n:::\n"


def make_class(root, students=2, end=1):
    (root / "report.yaml").write_text(YAML.replace("span: [0, 1]", f"span: [0, {end}]").replace("Before", f"To {end}"))
    (root / "roster.csv").write_text("ID,Name\n" + "".join(f"s{n},Student 0{n}\n" for n in range(students)))
    with pytest.MonkeyPatch.context() as patch:
        # The held files are known only to this process.
        patch.setattr(workers, "processes", ThreadPoolExecutor)
        return main(["class", str(root), "--roster", str(root / "roster.csv"), "--out", str(root / "out"), "--jobs=1"])


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    """A class as it is first built, and as it should be after an edit."""
    roots = [tmp_path_factory.mktemp("class") for _ in range(2)]
    for end, root in enumerate(roots, 1):
        (root / "report.md").write_text(PROSE)
        assert make_class(root, end=end) == 0
    return roots


@pytest.fixture
def root(classes, tmp_path):
    return shutil.copytree(classes[0], tmp_path / "class")


@pytest.mark.long
@pytest.mark.parametrize("pattern", ["keys/s1*/key.pdf", "answers.csv"])
def test_a_held_file_of_a_class_is_named_and_then_renewed(root, classes, capsys, pattern):
    out = root / "out"
    (path,) = out.glob(pattern)
    belonging = "s1" if path.suffix == ".pdf" else ("answers.csv", "handouts.pdf")

    def its_set():
        return {name: data for name, data in contents(out).items() if name.split("/")[-2:][0].startswith(belonging)}

    before = its_set()
    with held(path):
        assert make_class(root, end=2) == 2
    message = capsys.readouterr().err
    assert path.name in message and "Close the file" in message
    assert its_set() == before != {}
    assert make_class(root, end=2) == 0
    assert contents(out) == contents(classes[1] / "out")


def test_nobody_gets_a_variant_that_a_held_record_could_not_take(root, capsys):
    out = root / "out"
    before = contents(out)
    with held(out / "assignments.json"):
        assert make_class(root) == 0
        assert make_class(root, students=3) == 2
    assert "assignments.json" in capsys.readouterr().err
    assert contents(out) == before
    assert make_class(root, students=3) == 0
    assert list(json.loads((out / "assignments.json").read_text())["students"]) == ["s0", "s1", "s2"]


@pytest.mark.parametrize("readable", [True, False])
def test_a_held_file_of_a_student_who_left_goes_later(root, capsys, readable):
    (path,) = (root / "out").glob("keys/s1*/key.pdf")
    with held(path, readable=readable):
        assert make_class(root, students=1) == 2
    assert "key.pdf" in capsys.readouterr().err
    assert make_class(root, students=1) == 0
    assert not list((root / "out").glob("*/s1*"))


def test_the_preview_names_a_held_pdf_and_renews_it_at_the_next_save(folder, capsys, monkeypatch):
    root = folder(YAML, PROSE)
    out = root / "out"
    monkeypatch.setattr(printing, "_lower_priority", lambda: None)
    watching = Session(root / "report.yaml", [], out, Board("key"), Terminal(quiet=True))

    def save(title):
        (root / "report.yaml").write_text(YAML.replace("Before", title))
        watching.rebuild(InProcess())
        for _ in range(2):
            watching.printing.follow(InProcess())
        return capsys.readouterr().err

    # First the page is published and its PDF is refused; then the page is refused, as the PDF cannot be removed.
    out.mkdir()
    (out / "key.pdf").write_bytes(b"left by some other program")
    for title in ("First", "Second"):
        before = contents(out)
        with held(out / "key.pdf"):
            assert "key.pdf" in save(title)
        assert before.items() <= contents(out).items()
        assert "key.pdf" not in save(title)
        assert title in pdf_text(out / "key.pdf")
        assert title in (out / "key.html").read_text("utf-8")

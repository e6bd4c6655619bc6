"""A task that cannot answer its question says so, every time."""

import json

import pytest
from support import run, visible, yaml_for

RICCATI = yaml_for("y: t^2 + y^2", "closed_form, starts: [0], span: [0, 1]")
WARNING = "warning: report.yaml:7: The task 'a' is not fully answered: no closed form was found."


@pytest.mark.long
def test_the_warning_is_repeated_and_fails_a_strict_build(folder):
    root = folder(RICCATI)
    arguments = ("build", ".", "--edition", "key", "--format", "html", "--out", "out")
    first, again = run(*arguments, cwd=root), run(*arguments, "--strict", cwd=root)
    assert (first.returncode, first.stderr.strip()) == (0, WARNING)
    assert (again.returncode, again.stderr.strip()) == (1, WARNING)
    assert "Up to date" in again.stdout
    assert json.loads((root / "out/results.json").read_text())["tasks"]["a"]["unanswered"] == [
        "no closed form was found"
    ]
    key = visible((root / "out/key.html").read_text("utf-8"))
    assert "grade the work on its merits" in key
    assert "Says why each fails" not in key
    assert "One question is not answered in full" in key


@pytest.mark.long
def test_check_warns_too_and_strict_passes_an_answered_task(folder):
    done = run("check", folder(RICCATI), "--strict")
    assert done.returncode == 1
    assert "All is well" not in done.stdout
    assert run("check", folder(yaml_for("y: -y", "closed_form")), "--strict").returncode == 0


@pytest.mark.long
def test_a_class_that_is_already_built_still_warns(folder):
    text = yaml_for("y: t^2 + a y^2", "closed_form", a=1) + "\nclass: {vary: {m.a: [1, 2]}}"
    root = folder(text, files={"roster.txt": "001\n"})
    for _ in range(2):
        done = run("class", ".", "--roster", "roster.txt", "--format", "json", "--strict", cwd=root)
        assert (done.returncode, "not fully answered" in done.stderr) == (1, True)


def test_check_gives_the_warnings_of_the_prose(folder):
    root = folder("models: {m: {equations: {x: -x}}}", "Text.\n\nSee \\cite{book}.")
    done = run("check", ".", "--strict", cwd=root)
    assert done.returncode == 1 and "report.md:3" in done.stderr
    assert "All is well" not in done.stdout

"""A program written against the first release's Python interface and flags keeps working."""

import inspect

import pytest
from support import DEER, run

import report_builder as rb

SIGNATURES = {
    "load": ["project"],
    "override": ["project", "changes"],
    "compute": ["project"],
    "build": ["project", "out", "editions", "formats", "cache"],
}
FLAGS = {
    "build": "--set --out --edition --format --no-cache --quiet --debug",
    "check": "--set",
    "init": "--from",
    "examples": "--quiet",
    "schema": "--quiet",
    "watch": "--set --out --port --edition",
    "class": "--set --out --format --roster --seed --jobs --export --only --groups --duplex",
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments_keep_their_names_and_order(name):
    parameters = list(inspect.signature(getattr(rb, name)).parameters.values())
    released = len(SIGNATURES[name])
    assert [parameter.name for parameter in parameters[:released]] == SIGNATURES[name]
    assert all(parameter.default is not parameter.empty for parameter in parameters[released:])


@pytest.mark.parametrize("command", FLAGS)
def test_commands_keep_their_flags(command):
    words = run(command, "--help").stdout.replace(",", " ").split()
    assert [flag for flag in FLAGS[command].split() if flag not in words] == []


def test_build_returns_the_documents_and_then_the_results(folder, tmp_path, monkeypatch):
    root = folder(DEER)
    monkeypatch.chdir(tmp_path)
    paths = rb.build(rb.load(str(root)))
    assert [path.name for path in paths] == ["report.pdf", "report.html", "results.json"]
    assert {path.resolve().parent for path in paths} == {tmp_path / "build" / root.name}
    paths = rb.build(project=rb.load(root), out="other", editions="key", formats="html", cache=False)
    assert [path.name for path in paths] == ["key.html", "results.json"]


def test_override_leaves_the_original_alone(folder):
    project = rb.load(folder(DEER))
    changed = rb.override(project, {"deer.p": 1.6, "tasks.steps": None})
    assert rb.compute(changed)["parameters"]["deer"]["p"] == 1.6
    assert list(rb.compute(changed)["tasks"]) == ["rest"]
    assert rb.compute(project)["parameters"]["deer"]["p"] == 1.2


def test_errors_keep_their_classes_and_fields(folder):
    with pytest.raises(rb.InputError) as caught:
        rb.load(folder(DEER.replace("x/L", "x/K")))
    error = caught.value
    assert "Unknown symbol 'K'" in error.cause
    assert "parameters" in error.remedy
    assert error.place.file.endswith("report.yaml")
    assert error.place.line == 5
    assert issubclass(rb.InputError, rb.ReportBuilderError)
    assert issubclass(rb.CheckFailed, rb.ReportBuilderError)

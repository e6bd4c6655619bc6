import json
import os
import pty
import re
import subprocess
from pathlib import Path

import pytest
from support import DEER, DEER_ROOTS, command, contents, run, visible

import report_builder as rb
from report_builder.kinds.registry import KINDS

DOCS = Path(__file__).parent.parent / "docs"


@pytest.mark.long
def test_init_then_build_then_check(tmp_path):
    assert run("init", "my fish", cwd=tmp_path).returncode == 0
    assert run("init", "my fish", cwd=tmp_path).returncode == 2
    linked = re.search(r"\$schema=(\S+)", (tmp_path / "my fish/report.yaml").read_text())[1]
    assert "models" in json.loads((tmp_path / "my fish" / linked).read_text())["properties"]
    before = set(tmp_path.rglob("*"))
    assert "checks passed" in run("check", "my fish", cwd=tmp_path).stdout
    assert set(tmp_path.rglob("*")) == before
    done = run("build", "my fish", "--quiet", cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert {"report.pdf", "report.html", "results.json", "figures/rest-rate.svg"} <= set(
        contents(tmp_path / "build/my fish")
    )


@pytest.mark.long
def test_json_alone_draws_nothing_and_keeps_the_contract(folder):
    root = folder(DEER)
    done = run("build", root, "--out", root / "out", "--format", "json", PYTHONPROFILEIMPORTTIME="1")
    assert not re.search(r"\| +(matplotlib|weasyprint|jinja2)\b", done.stderr)
    assert set(contents(root / "out")) == {"results.json"}
    results = json.loads((root / "out/results.json").read_text(), parse_constant=pytest.fail)
    assert results == rb.compute(rb.load(root))
    assert (results["format"], results["parameters"]) == (1, {"deer": {"r": 0.65, "L": 8.1, "p": 1.2, "q": 1}})
    rest, steps = results["tasks"].values()
    assert [point["state"]["x"] for point in rest["points"]] == pytest.approx(DEER_ROOTS)
    assert rest["points"][0] == {"state": {"x": 0}, "stability": "unstable", "type": None, "eigenvalues": [[0.65, 0]]}
    assert {"start", "step", "steps", "final", "max_error"} <= set(steps["runs"][0])


def test_bad_input_exits_with_2_and_shows_a_traceback_only_on_request(folder):
    root = folder(DEER.replace("parameters", "paramters"))
    done = run("build", ".", cwd=root)
    assert (done.returncode, done.stderr.splitlines()) == (
        2,
        [
            "error: report.yaml:6: models.deer: Unknown key 'paramters'.",
            "    6 | paramters: {r: 0.65, L: 8.1, p: 1.2, q: 1}",
            "  Did you mean 'parameters'?",
        ],
    )
    assert "Traceback" in run("build", ".", "--debug", cwd=root).stderr


@pytest.mark.parametrize("no_color", ["", "1"])
def test_colour_on_a_terminal_unless_no_color_is_set(no_color):
    ours, theirs = pty.openpty()
    subprocess.run(command("build", "nowhere"), stderr=theirs, env=os.environ | {"NO_COLOR": no_color, "TERM": "xterm"})
    assert (b"\x1b[" in os.read(ours, 4096)) == (not no_color)


def test_version_help_and_examples():
    assert run("--version").stdout == f"report-builder {rb.__version__}\n"
    assert "report-builder build deer-and-lions" in run("build", "--help").stdout
    names = [line.split()[0] for line in run("examples").stdout.splitlines()]
    assert names == [
        "deer-and-lions",
        "deer-and-lions-2019",
        "deer-and-lions-2023",
        "homework",
        "predator-prey-lab",
        "rabbits-and-wolves",
        "springs-and-resonance",
    ]


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (DOCS / name).read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.long
def test_the_reference_has_an_example_of_every_kind_and_all_of_them_build(page):
    models, *tasks = blocks("task-kinds.md", "yaml")
    text = models + "tasks:\n" + re.sub(r"(?m)^(?=.)", "  ", "".join(tasks))
    assert set(re.findall(r"kind: (\w+)", text)) == set(KINDS)
    files = {"counts.csv": blocks("task-kinds.md", "csv")[0]}
    for edition in ("key", "handout"):
        assert f"Question {len(tasks)} " in visible(page(text, files=files, edition=edition))


def test_the_tutorial_and_the_guide_to_prose_build_as_printed(page):
    (yaml,) = blocks("tutorial.md", "yaml")
    assert "1.5505" in visible(page(yaml, blocks("tutorial.md", "markdown")[0]))
    assert "Total" in visible(page(yaml, "\n".join(blocks("writing-prose.md", "markdown")), edition="key"))


@pytest.mark.long
def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(blocks("python-api.md", "python")[0], {})
    assert "0.466" in capsys.readouterr().out
    assert (tmp_path / "strong-predation/key.html").exists()

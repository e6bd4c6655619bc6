"""A project's own template for a MATLAB script keeps its form, and gets the helpers that it calls."""

import subprocess

import pytest
from support import program, yaml_for

import report_builder as rb

SHOWN = "x = [-4, 4];\nfprintf('%g ', {{ c.code(task.prepared.function) }});\n"


def script(folder, expression, template):
    root = folder(yaml_for("x: -x", f"curves, expression: {expression}, range: [1, 2]"))
    (root / "templates/code").mkdir(parents=True)
    (root / "templates/code/curves.m.jinja").write_text(template)
    rb.build(rb.load(root), root / "out", editions=["report"], formats=["html"])
    return root / "out/code/task_a.m"


def test_a_plain_script_stays_one(folder):
    assert script(folder, "2x", SHOWN).read_text("utf-8") == "x = [-4, 4];\nfprintf('%g ', 2.*x);\n"


@pytest.mark.parametrize("opening", ["", "1;\nfunction unused\nend\n"])
def test_it_can_call_the_helpers(folder, opening):
    path = script(folder, "sqrt(x)", opening + SHOWN)
    call = [program("octave-cli", "octave"), "--quiet", "--norc", path]
    assert subprocess.run(call, capture_output=True, text=True, check=True).stdout.split() == ["NaN", "2"]

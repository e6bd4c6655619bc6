"""A class set of problems that carry their own equations."""

import html
import json
import math
import re

import pytest
from support import run, visible

YAML = """\
tasks:
  p: {kind: closed_form, equations: "y'' + (1 - a)*y' - a*y = 0", conditions: ["y(0) = 1", "y'(0) = a"],
      parameters: {a: 9}}
class:
  vary: {p.a: [2, 3]}
"""


@pytest.mark.long
def test_handouts_and_quizzes_state_each_variant_in_numbers(folder):
    root = folder(YAML, files={"roster.csv": "Name,ID\nStudent 01,01\nStudent 02,02\n"})
    out = root / "class"
    done = run("class", root, "--roster", root / "roster.csv", "--out", out, "--format", "html", "--export", "moodle")
    assert done.returncode == 0, done.stderr

    stated = {"2": "y″−y′−2y=0", "3": "y″−2y′−3y=0"}
    for student, entry in json.loads((out / "assignments.json").read_text("utf-8"))["students"].items():
        handout = visible((out / "students" / student / "handout.html").read_text("utf-8"))
        assert stated[entry["parameters"]["p.a"]] in handout

    quiz = html.unescape(html.unescape((out / "moodle.xml").read_text("utf-8")))
    asked = r"with \\\(y\(0\) = 1\\\), \\\(y'\(0\) = (\d)\\\)\.</p><p>Find \\\(y\(1\)\\\).*?<text>([\d.]+)</text>"
    answers = {int(rate): float(value) for rate, value in re.findall(asked, quiz, re.DOTALL)}
    assert answers == pytest.approx({2: math.exp(2), 3: math.exp(3)})

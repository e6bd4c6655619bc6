"""A quiz question, and a row of answers.csv, can be understood by itself."""

import csv
import math
import re
from xml.etree import ElementTree

import pytest
from support import run

YAML = """\
title: Quiz
tasks:
  short: {kind: fit, equations: "y' = c - k*y", parameters: {k: 0.2, c: 0}, estimate: k, data: short.csv, time: 1,
          columns: {y: 2}, fit_start: false}
  long: {like: short, data: long.csv}
  rest: {kind: equilibria, equations: "x' = x*(0.002 - x)"}
  p1: {kind: closed_form, equations: "y' = -a*y", parameters: {a: 2}, conditions: ["y(0) = 3"]}
class: {vary: {p1.a: [2, 11]}, margin: 0}
"""


def decay(times):
    return "t,y\n" + "".join(f"{t},{50 * math.exp(-0.1 * t):.2f}\n" for t in times)


@pytest.mark.long
def test_questions_and_answers_stand_by_themselves(folder):
    files = {"short.csv": decay([0, 2, 5, 9]), "long.csv": decay(n / 10 for n in range(101)), "ids.csv": "ID\n1\n2\n"}
    root = folder(YAML, files=files)
    options = ["--out", "out", "--format", "json", "--jobs", "1", "--export", "moodle"]
    done = run("class", ".", "--roster", "ids.csv", *options, cwd=root)
    assert "The task 'long' is left out of the quiz" in done.stderr
    found = ElementTree.parse(root / "out/moodle.xml").findall("question[@type='numerical']")
    questions = {question.findtext("name/text"): question for question in found}
    assert not any(name.startswith("long") for name in questions)

    fit = questions["short: k (1)"].findtext("questiontext/text")
    assert re.findall("<td>(.*?)</td>", fit) == ["0", "50", "2", "40.94", "5", "30.33", "9", "20.33"]
    assert r"\(k\) is only a first guess" in fit and r"Hold \(y(0) = 50\) fixed" in fit and ".csv" not in fit

    zero, other = (question for name, question in questions.items() if name.startswith("rest"))
    assert (zero.findtext("answer/text"), zero.findtext("answer/tolerance")) == ("0", "0.000005")
    for question in (zero, other):
        assert "or to within 0.000005 if the answer is zero" in question.findtext("questiontext/text")

    rows = list(csv.DictReader((root / "out/answers.csv").read_text("utf-8-sig").splitlines()))
    assert {float(row["p1: t for value of y"]) for row in rows} == {1, 0.5}
    for row in rows:
        exponent = float(row["p1.a"]) * float(row["p1: t for value of y"])
        assert float(row["p1: value of y"]) == pytest.approx(3 * math.exp(-exponent))
        assert float(row["long: k"]) == pytest.approx(0.1, rel=1e-3)

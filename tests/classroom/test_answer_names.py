"""No answer or verdict takes the place of another in the files for a class."""

import csv
import math

import pytest
from support import run

from report_builder.classroom import quiz
from report_builder.classroom.student import Student
from report_builder.classroom.student_set import Sheet, TaskSheet
from report_builder.classroom.summaries import answers_csv
from report_builder.kinds.shared.findings import Answer

PROJECT = """
models: {m: {equations: x' = -k*x, parameters: {k: 1, a: 1}}}
tasks:
  curve: {kind: sweep, model: m, parameter: k, range: [0, 2], count: 3, start: a*k, span: [0, 0.8],
          measure: {size: {value: x, at: 0.8}}}
  later: {kind: simulate, model: m, parameters: {k: tasks.curve.highest.size.value}, starts: [1], span: [0, 1],
          measure: {end: {value: x, at: 1}}}
class: {vary: {m.a: [1, 2]}}
"""


def sheet(*answers, **verdicts):
    answers = [Answer(name=name, ask=f"number {value}", value=value) for name, value in answers]
    return Sheet(tasks={"t": TaskSheet(title="T", stem="", answers=answers, verdicts=verdicts)})


def table(*sheets):
    entries = ((Student(id="1", name="Student 01"), {}, each) for each in sheets)
    return [row[2:] for row in csv.reader(answers_csv(entries).decode("utf-8-sig").splitlines())]


def test_a_verdict_beside_an_answer_has_its_own_column_for_every_student():
    rows = table(sheet(top="none"), sheet(("top", 2), top="inside"))
    assert rows == [["t: top (verdict)", "t: top"], ["none", ""], ["inside", "2.0"]]


def test_a_verdict_that_stands_in_for_an_answer_shares_its_column():
    assert table(sheet(("hit", 2)), sheet(hit="never")) == [["t: hit"], ["2.0"], ["never"]]


def test_two_answers_of_one_name_are_both_kept():
    both = sheet(("period", 2), ("period", 3))
    assert table(both) == [["t: period", "t: period (2)"], ["2.0", "3.0"]]
    assert [(pool.title, len(pool.items)) for pool in quiz.pools([both], 0.01)] == [
        ("T: period", 1),
        ("T: period (2)", 1),
    ]


@pytest.mark.long
def test_a_sweep_keeps_its_peak_and_a_quiz_borrows_eight_digits(folder):
    root = folder(PROJECT, files={"roster.csv": "ID,Name\n1,Student 01\n2,Student 02\n"})
    options = ["--format", "json", "--jobs", "1", "--export", "moodle"]
    done = run("class", ".", "--roster", "roster.csv", "--out", "out", *options, cwd=root)
    assert done.returncode == 0, done.stderr
    for row in csv.DictReader((root / "out/answers.csv").read_text("utf-8-sig").splitlines()):
        assert float(row["curve: highest size"]) == pytest.approx(float(row["m.a"]) * 1.25 / math.e)
        assert row["curve: place of highest size"] == "inside"
    (written,) = (root / "out").glob("*.xml")
    assert rf"k = {2.5 / math.e:.8g}\)" in written.read_text("utf-8")

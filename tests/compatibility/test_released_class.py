"""A class that was recorded with the first release keeps its variants."""

import csv
import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import run

CLASS = Path(__file__).parent / "release_1/class"


def build_class(roster, out, *options):
    done = run("class", CLASS, "--roster", roster, "--out", out, "--format", "json", *options)
    assert done.returncode == 0, done.stderr


def students(folder):
    return json.loads((folder / "assignments.json").read_text("utf-8"))["students"]


def answers(folder):
    return list(csv.DictReader((folder / "answers.csv").read_text("utf-8-sig").splitlines()))


def quiz_questions(folder):
    return [text.text for text in ElementTree.parse(folder / "moodle.xml").findall(".//questiontext/text")]


@pytest.mark.long
def test_recorded_students_keep_their_variants_when_another_joins(tmp_path):
    out = shutil.copytree(CLASS / "recorded", tmp_path / "out")
    roster = tmp_path / "roster.csv"
    roster.write_text((CLASS / "roster.csv").read_text() + "001,Student 04\n")
    build_class(roster, out)
    recorded, now = students(CLASS / "recorded"), students(out)
    assert {key: now[key] for key in recorded} == recorded
    assert now["001"]["parameters"] not in [entry["parameters"] for entry in recorded.values()]


@pytest.mark.long
def test_the_same_seed_draws_the_same_class_with_the_same_answers(tmp_path):
    build_class(CLASS / "roster.csv", tmp_path, "--seed", 5, "--export", "moodle")
    assert students(tmp_path) == students(CLASS / "recorded")
    assert quiz_questions(tmp_path) == quiz_questions(CLASS / "recorded")
    for row, released in zip(answers(tmp_path), answers(CLASS / "recorded"), strict=True):
        for column, cell in released.items():
            assert row[column] == cell or float(row[column]) == pytest.approx(float(cell)), column

"""Rosters against a record. The first release wrote each exports/NAME.recorded.json from NAME.csv."""

import json
import shutil
from pathlib import Path

import pytest
from support import contents, run, visible

from report_builder import InputError
from report_builder.classroom.roster import read_roster
from report_builder.classroom.turnover import require_most_to_stay

EXPORTS = Path(__file__).parent / "exports"
YAML = """\
title: Harvest
models: {m: {equations: {x: x(K - x) - h}, parameters: {K: 4, h: 3}}}
tasks: {rest: {kind: equilibria}}
class:
  vary: {m.K: [6, 7, 8], m.h: {from: 1, to: 7, step: 0.5}}
  margin: 0
"""
BOTH = ["Student 01 (007)", "Student 02 (008)"]
GERMAN_IDS = [
    "Student, 01, 007, s01@example.org, 12.00, 1700000000",
    "Student, 02, 008, s02@example.org, -, 1700000000",
]
UNKNOWN_IDS = ["007, Student 01, 1 Example Road, 12.00", "008, Student 02, 2 Example Road, 13.00"]


def record(name):
    return json.loads((EXPORTS / f"{name}.recorded.json").read_text("utf-8"))["students"]


def opened(path, recorded, **options):
    roster = read_roster(path, recorded=recorded, **options)
    require_most_to_stay(list(recorded), roster, path)
    return [student.id for student in roster], [student.label for student in roster]


@pytest.mark.parametrize(
    ("name", "id_column", "ids", "labels"),
    [
        ("moodle-german", None, GERMAN_IDS, BOTH),
        ("gradescope", None, ["s01@example.org", "s02@example.org"], BOTH),
        ("brightspace", None, ["007", "008"], BOTH),
        ("brightspace-names-first", None, ["#s01", "#s02"], ["Student 01 (#s01)", "Student 02 (#s02)"]),
        ("registrar-german", None, ["01", "02"], BOTH),
        ("unknown-header", "Tunnus", UNKNOWN_IDS, ["007", "008"]),
        ("no-header", "2", ["007", "008"], ["007", "008"]),
    ],
)
def test_a_released_class_keeps_its_ids(name, id_column, ids, labels):
    assert opened(EXPORTS / f"{name}.csv", record(name), id_column=id_column) == (ids, labels)


@pytest.mark.parametrize(("name", "expected"), [("unknown-header", UNKNOWN_IDS), ("no-header", ["007", "008"])])
def test_a_recorded_class_with_unknown_columns_is_printed_as_codes(name, expected):
    ids, labels = opened(EXPORTS / f"{name}.csv", record(name))
    assert ids == expected
    assert len(set(labels)) == 2 and all(label.startswith("Variant ") for label in labels)


def test_a_later_export_with_other_grades_finds_the_same_students(tmp_path):
    (tmp_path / "later").write_text(
        "Vorname,Nachname,ID-Nummer,Institution,E-Mail-Adresse,Blatt 1,Blatt 2\n"
        "Student,03,12.00,,s03@example.org,1,1\nStudent,02,008,,,5,6\nStudent,01,007,Example,new@example.org,7,8\n"
    )
    assert opened(tmp_path / "later", record("moodle-german"))[0] == ["12.00", *GERMAN_IDS[::-1]]


@pytest.mark.parametrize(
    ("text", "recorded"),
    [
        ("Name,ID,SID\nStudent 01,1,2\nStudent 02,2,3\nStudent 03,3,4\n", ["1", "2", "3"]),
        ("Name,SID,Login\nStudent 01,1.2E+11,s01\nStudent 02,1.2E+11,s02\n", ["s01", "s02"]),
        ("Name,ID\nStudent 01,s01\n", ["S01"]),
    ],
)
def test_another_id_column_moves_nobody(tmp_path, text, recorded):
    (tmp_path / "roster").write_text(text)
    assert opened(tmp_path / "roster", recorded)[0] == recorded


def test_withdrawals_count_as_removals_and_half_may_go(tmp_path):
    (tmp_path / "roster").write_text("ID,Availability\n1,Yes\n2,No\n3,No\n")
    assert opened(tmp_path / "roster", ["1", "2"])[0] == ["1"]
    with pytest.raises(InputError, match="remove 2 of the 3"):
        opened(tmp_path / "roster", ["1", "2", "3"])


@pytest.mark.long
def test_a_released_class_is_reprinted_without_grades_and_guarded_from_another_roster(folder):
    root = folder(YAML)
    out = root / "out"
    out.mkdir()
    shutil.copy(EXPORTS / "moodle-german.recorded.json", out / "assignments.json")

    def build(roster, *options):
        return run("class", ".", "--roster", roster, "--out", "out", "--format", "html", *options, cwd=root)

    done = build(EXPORTS / "moodle-german.csv")
    assert "Ids come from the column 'ID-Nummer'" in done.stdout, done.stderr
    assert json.loads((out / "assignments.json").read_text("utf-8"))["students"] == record("moodle-german")
    handouts = [visible(path.read_text("utf-8")) for path in sorted(out.glob("students/*/handout.html"))]
    for label, handout in zip(BOTH, handouts, strict=True):
        assert label in handout and "example.org" not in handout and "12.00" not in handout

    before = contents(out)
    (root / "other.csv").write_text("ID,Name\n009,Student 09\n")
    refused = build("other.csv")
    assert refused.returncode == 2 and "remove 2 of the 2" in refused.stderr and "--force" in refused.stderr
    assert contents(out) == before
    assert build("other.csv", "--force").returncode == 0
    assert [path.name for path in (out / "students").iterdir()] == ["009"]
    # Those who have left no longer count.
    assert build("other.csv").returncode == 0

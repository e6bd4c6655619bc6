import json

import pytest
from support import run

from report_builder.classroom.roster import read_roster

YAML = """\
title: Decay
models: {m: {equations: {x: a - x}, parameters: {a: 4}}}
tasks: {rest: {kind: equilibria}}
class: {vary: {m.a: [2, 3, 4, 5, 6, 7]}, margin: 0}
"""


def read(tmp_path, text, recorded, **options):
    (tmp_path / "roster").write_text(text)
    return read_roster(tmp_path / "roster", recorded=recorded, **options)


@pytest.mark.parametrize(
    ("old", "new"),
    [("00101", "101"), ("101", "00101"), ("#0101", "101"), ("s02", "S02@example.edu"), ("s02@example.edu", "s02")],
)
def test_an_id_written_differently_keeps_its_record(tmp_path, old, new):
    roster = read(tmp_path, f"Name,ID\nStudent 01,{new}\n", [old])
    assert [student.id for student in roster] == [old]
    assert f"'{new}' is taken for '{old}'" in roster.notes[-1]


@pytest.mark.parametrize(
    ("ids", "recorded"),
    [
        (["00101", "101"], ["00101"]),
        (["101"], ["0101", "00101"]),
        (["s@example.edu", "s@example.org"], ["s"]),
        (["s@example.org"], ["s@example.edu"]),
        (["1010", "s2"], ["101", "s02"]),
    ],
)
def test_ids_that_may_be_two_people_stay_apart(tmp_path, ids, recorded):
    assert [student.id for student in read(tmp_path, "\n".join(["ID", *ids]), recorded)] == ids


def test_a_withdrawn_row_keeps_its_id_from_a_newcomer(tmp_path):
    assert [student.id for student in read(tmp_path, "ID,Status\n01,Dropped\n1,Active\n", ["01"])] == ["1"]


def test_a_group_keeps_its_zeros(tmp_path):
    roster = read(tmp_path, "ID,Group\na,1\nb,2\n", ["01", "02"], group_column="Group")
    assert [group.id for group in roster] == ["01", "02"]


@pytest.mark.long
def test_every_change_to_a_class_is_named(folder):
    root = folder(YAML)

    def build(rows):
        (root / "roster.csv").write_text(f"Name,SID\n{rows}")
        done = run("class", ".", "--roster", "roster.csv", "--out", "out", "--format", "json", "--jobs", "1", cwd=root)
        assert done.returncode == 0, done.stderr
        return done.stdout, json.loads((root / "out/assignments.json").read_text())["students"]

    said, before = build("Student 01,00101\nStudent 02,00102\n")
    assert "Added" not in said
    said, after = build("Student 01,101\nStudent 03,103\n")
    assert after["00101"] == before["00101"] and "101" not in after
    assert "Added to the class: Student 03 (103)." in said
    assert "Removed from the class: Student 02 (00102)." in said

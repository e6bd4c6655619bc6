import openpyxl
import pytest

from report_builder import InputError
from report_builder.classroom.roster import read_roster
from report_builder.classroom.student import Student

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Project (101)
,,,,,Manual Posting
    Points Possible,,,,,100.00
"01, Étudiant",501,007,s01,Section 1,
"02, Student",502,,s02,Section 1,
"Student, Test",503,,9f2c41,Section 1,
"""
MOODLE = "First name,Last name,ID number,Email address\nÉtudiant,01,007,s01@example.org\nStudent,02,,s02@example.org\n"


def read(tmp_path, data, groups=None):
    if data is not None:
        (tmp_path / "roster").write_bytes(data if isinstance(data, bytes) else data.encode())
    return [(student.id, student.name) for student in read_roster(tmp_path / "roster", groups)]


@pytest.mark.parametrize(
    ("data", "students"),
    [
        ("007\n\n008\n", [("007", ""), ("008", "")]),
        ("Étudiant A\nB, Student\n", [("Étudiant A", "Étudiant A"), ("B, Student", "B, Student")]),
        ("Étudiant A,007\nStudent B,008\n", [("007", "Étudiant A"), ("008", "Student B")]),
        ("Class list\nNAME;Id\nÉtudiant 01;007\n;\n".encode("cp1252"), [("007", "Étudiant 01")]),
        (CANVAS.encode("utf-8-sig"), [("007", "01, Étudiant"), ("s02", "02, Student")]),
        (MOODLE, [("007", "Étudiant 01"), ("s02@example.org", "Student 02")]),
        (
            MOODLE.replace("Last name", "Surname").replace(",", "\t").encode("utf-16"),
            [("007", "Étudiant 01"), ("s02@example.org", "Student 02")],
        ),
    ],
)
def test_rosters_as_they_come(tmp_path, data, students):
    assert read(tmp_path, data) == students


def test_a_workbook_keeps_leading_zeros(tmp_path):
    workbook = openpyxl.Workbook()
    for row in (["ID", "Name"], ["007", "Student 01"], [8, "Student 02"]):
        workbook.active.append(row)
    workbook.active["A3"].number_format = "000"
    workbook.save(tmp_path / "roster")
    assert read(tmp_path, None) == [("007", "Student 01"), ("008", "Student 02")]


def test_groups(tmp_path):
    data = "ID,Name,Team\n1,Student 01,A\n2,Student 02,B\n3,Student 03,a\n"
    assert read(tmp_path, data, "team") == [("A", "Student 01; Student 03"), ("B", "Student 02")]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("ID,Name\n7,Student 01\n8,Student 02\n7,Student 03\n", "'7' is in two rows, on lines 2 and 4"),
        ("ID,Name\n,Student 01\n", "no id"),
        ("ID\n1.23E+11\n", "rounded"),
        ("Nummer\n1\n2\n", "header or a student"),
        ("ID,Name\n", "nobody"),
    ],
)
def test_faulty_rosters(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, data)


def test_no_id_escapes_its_folder_or_shares_one(tmp_path):
    ids = ["..", "../x", "/etc/x", "a/b", "a-b", "a\\b", "CON", ".cache", "x.", "=1+1", "é" * 200]
    folders = [Student(identifier, "").folder for identifier in ids]
    assert len(set(folders)) == len(ids)
    assert all(
        (tmp_path / name).resolve().parent == tmp_path and name[0] != "." and len(name.encode()) < 200
        for name in folders
    )

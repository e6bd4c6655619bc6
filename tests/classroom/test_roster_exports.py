"""Rosters as learning systems export them."""

from pathlib import Path

import pytest

from report_builder import InputError
from report_builder.classroom.roster import read_roster

EXPORTS = Path(__file__).parent / "exports"
BOTH = ["Student 01 (007)", "Student 02 (008)"]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "roster").write_text(text, encoding)
        return read_roster(tmp_path / "roster", **options)

    return read


def labels(roster):
    return [student.label for student in roster]


@pytest.mark.parametrize(
    ("name", "column", "skipped"),
    [
        ("brightspace", "OrgDefinedId", ["as a test, demo or preview account: Demo Student (line 4)"]),
        ("canvas-split-names", "SIS User ID", ["as a test, demo or preview account: Test Student (line 5)"]),
        ("gradescope", "SID", ["as staff: Staff 01 (line 4); Staff 02 (line 5)"]),
        ("moodle-german", "ID-Nummer", []),
        ("registrar-german", "Matrikelnummer", []),
    ],
)
def test_an_export_gives_its_students_and_says_how(name, column, skipped):
    roster = read_roster(EXPORTS / f"{name}.csv")
    assert [student.id for student in roster] == ["007", "008"] and labels(roster) == BOTH
    assert roster.notes == [f"Ids come from the column '{column}'.", *(f"Skipped {text}." for text in skipped)]


def test_blackboard(read):
    rows = [
        "Last Name|First Name|Username|Student ID|Last Access|Availability|Quiz [Total Pts: 10]",
        "01|Student|s01|007||Yes|9.00",
        "02|Student|s02|008||Yes|",
        "03|Student|s03|009||No|",
        "01_PreviewUser|Staff|t01_previewuser|||Yes|",
    ]
    roster = read("".join('"' + row.replace("|", '"\t"') + '"\r\n' for row in rows), "utf-16")
    assert labels(roster) == BOTH
    assert "preview account: Staff 01_PreviewUser (line 5)" in roster.notes[1]
    assert "withdrawn or unavailable: Student 03 (line 4)" in roster.notes[2]


@pytest.mark.parametrize(
    ("header", "yes"),
    [
        ("First name,Last name,ID number,Email address,Suspended", "Yes"),
        ("Vorname,Nachname,ID-Nummer,E-Mail-Adresse,Gesperrt", "Ja"),
        ("Prénom,Nom,Numéro d’identification,Adresse de courriel,Suspendu", "Oui"),
        ("Prénom,Nom de famille,Numéro d'identification,Adresse de courriel,Suspendu", "Oui"),
        ("Nombre,Apellido(s),Número de ID,Dirección de correo,Suspendido", "Sí"),
        ("Nome,Cognome,Codice identificativo,Indirizzo email,Sospeso", "Sì"),
        ("Voornaam,Achternaam,ID-nummer,E-mailadres,Geschorst", "Ja"),
        ("Nome,Sobrenome,Número de identificação,Endereço de email,Suspenso", "Sim"),
        ("Imię,Nazwisko,Numer ID,E-mail,Zawieszony", "Tak"),
    ],
)
def test_moodle_in_other_languages(read, header, yes):
    rows = ["Student,01,007,s01@example.org,", "Student,02,,s02@example.org,", f"Student,03,009,s03@example.org,{yes}"]
    roster = read(f"{header},Test 1\n" + "".join(f"{row},12.00\n" for row in rows))
    assert [student.id for student in roster] == ["007", "s02@example.org"]
    assert labels(roster) == ["Student 01 (007)", "Student 02"]
    assert f"for 1 of 2 from the column '{header.split(',')[3]}'" in roster.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "ID,Name,Status\n007,Student 01,Dropped\n007,Student 01,Enrolled\n008,Student 02,Missing\n",
        'ID,Name,Role\n007,Student 01,"Student, Tutor"\n008,Student 02,Scribe\n,Staff 01,Non-editing teacher\n',
        "ID,Name\n007,Student 01\n008,Student 02\n#009,Student 03\n",
        'OrgDefinedId,Name\n"#007","Student 01"\n# a remark\n#008,Student 02\n##009,Student 03\n',
        f"Student,ID,SIS Login ID\nStudent 01,1,007\nStudent 02,2,008\nTestiopiskelija,3,{'9f' * 20}\n",
        "007,Student 01,s01@example.org\n008,Student 02,s02@example.org\n",
    ],
)
def test_only_those_who_are_no_students_are_left_out(read, text):
    assert labels(read(text)) == BOTH


def test_namesakes_with_only_addresses_are_told_apart(read):
    roster = read("Name,Email\nStudent 01,a@example.org\nStudent 01,b@example.org\n")
    assert labels(roster) == ["Student 01 (a)", "Student 01 (b)"]


@pytest.mark.parametrize(
    "text",
    [
        (EXPORTS / "unknown-header.csv").read_text("utf-8"),
        (EXPORTS / "no-header.csv").read_text("utf-8"),
        "Kuka,Email,Arvosana\nStudent 01,s01@example.org,12\n",
        "Student 01,12.5\nStudent 02,13.5\n",
        "Student 01,B+\nStudent 02,A\n",
        "Student 01,1 Example Road\nStudent 02,2 Example Road\n",
        "007,Student 01,87\n008,Student 02,91\n",
        "007,Student 01,Example Road 1\n",
    ],
)
def test_a_table_that_would_take_a_guess_is_refused(read, text):
    with pytest.raises(InputError, match="--id-column"):
        read(text)


@pytest.mark.parametrize(
    ("name", "column", "expected"),
    [
        ("unknown-header", "tunnus", ["007", "008"]),
        ("unknown-header", "1", ["007", "008"]),
        ("no-header", "2", ["007", "008"]),
        ("brightspace", "Username", ["Student 01 (s01)", "Student 02 (s02)"]),
        ("gradescope", "Email", ["Student 01 (s01@example.org)", "Student 02 (s02@example.org)"]),
    ],
)
def test_the_id_column_can_be_chosen(name, column, expected):
    assert labels(read_roster(EXPORTS / f"{name}.csv", id_column=column)) == expected


@pytest.mark.parametrize(("column", "remedy"), [("Tunus", "Did you mean 'Tunnus'"), ("5", "from 1 to 4")])
def test_an_id_column_that_is_not_there(column, remedy):
    with pytest.raises(InputError, match=remedy):
        read_roster(EXPORTS / "unknown-header.csv", id_column=column)

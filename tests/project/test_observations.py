import openpyxl
import pytest

from report_builder import InputError
from report_builder.project.observations import read_observations

CLEAN = "Year,Hare\n1900,30.5\n1901,\n1902,1200.25\n"


def read(tmp_path, data):
    path = tmp_path / "table"
    if data is not None:
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
    found = read_observations(path, "Year", {"x": "Hare"}, positive=False)
    return found.times, found.columns["x"]


@pytest.mark.parametrize(
    "data",
    [
        CLEAN,
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        CLEAN.replace(",", ", ").replace("Year", "YEAR").replace("Hare", "hare "),
        "# A comment, with a comma\nPelts of the north\n\n" + CLEAN + ",\n\n",
        "sep=;\nYear;Hare\n1900;30,5\n1901;NA\n1902;1.200,25\n",
        'Hare,Note,Year\n"1,200.25",late,1902\n30.5,,1900\n,,1901\n',
        "Year   Hare\n1900   30.5\n1901\n1902   1200.25\n",
    ],
)
def test_tables_as_people_save_them(tmp_path, data):
    assert read(tmp_path, data) == ((1900, 1901, 1902), (30.5, None, 1200.25))


def test_a_workbook(tmp_path):
    workbook = openpyxl.Workbook()
    for row in (["Pelts"], [], ["Year", "Hare"], [1900, 30.5], [1901, None], [1902, 1.125]):
        workbook.active.append(row)
    workbook.save(tmp_path / "table")
    assert read(tmp_path, None) == ((1900, 1901, 1902), (30.5, None, 1.125))


@pytest.mark.parametrize(
    ("data", "line", "message"),
    [
        ("Year;Hare\n1900;1.234\n", 2, "decimals or for thousands"),
        ("Year,Hare\n1900,30,5\n", 2, "more cells"),
        ("Year,Hare\n1900,1.5\n1901,many\n", 3, "not a number"),
        ("Year;Hare\n1900;1.5\n1901;2,5\n", 3, "one decimal mark"),
        ("Year,Hares\n1900,1\n", 1, "Did you mean 'Hares'"),
        ("Year,Hare,hare ,HARE\n,1\n", 2, "no Year"),
        ("Year,Hare,Hare\n1900,1,2\n", 1, "Two columns"),
    ],
)
def test_what_is_ambiguous_is_refused(tmp_path, data, line, message):
    with pytest.raises(InputError, match=message) as caught:
        read(tmp_path, data)
    assert caught.value.place.line == line

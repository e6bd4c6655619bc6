import zipfile

import openpyxl
import pytest

from report_builder import InputError
from report_builder.project.observations import read_observations


def read(path, unit="hours"):
    return read_observations(path, "1", {"y": "Y"}, positive=False, unit=unit)


def times_under(tmp_path, heading, below="", unit="hours"):
    (tmp_path / "table").write_text(f'"{heading}",Y\n{below}0,5\n120,4\n')
    return read(tmp_path / "table", unit).times


@pytest.mark.parametrize(
    "heading",
    ["When (min)", "t [min]", "t/min", "time_min", "Time, min", "Time in minutes", "Minutes", "Minutes since noon"],
)
def test_a_unit_in_the_heading_is_converted(tmp_path, heading):
    assert times_under(tmp_path, heading) == (0, 2)


@pytest.mark.parametrize("heading", ["When", "When (h)", "t (m)", "Time (10 min)", "Degree days", "s", "Time (ticks)"])
def test_any_other_heading_leaves_the_times(tmp_path, heading):
    assert times_under(tmp_path, heading) == (0, 120)


def test_a_row_of_units_outranks_the_heading_and_a_model_needs_a_unit(tmp_path):
    assert times_under(tmp_path, "Day", below="min,mg\n") == (0, 2)
    assert times_under(tmp_path, "When (min)", unit="") == (0, 120)


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in (["=TODAY()"], ["When", "Y", "Twice"], [0, 5, "=2*B3"], *rows, [9, 1]):
        book.active.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(("row", "cell"), [([1, "=B3/2"], "B4"), (["=A3+1", 4], "A4"), (["=A3+1", "=B3/2"], "A4")])
def test_a_formula_without_its_value_is_refused(tmp_path, row, cell):
    with pytest.raises(InputError, match=f"(?s)Cell {cell} holds a formula.*save it again"):
        read(workbook(tmp_path / "table", row))


@pytest.mark.parametrize(("kind", "saved", "value"), [("n", "2.5", 2.5), ("str", "", None)])
def test_a_saved_value_is_read_and_other_cells_do_not_matter(tmp_path, kind, saved, value):
    cell = f'<c r="B4" t="{kind}"><f>B3/2</f><v>{saved}</v></c>'.encode()
    draft = workbook(tmp_path / "draft", [1, 777])
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(tmp_path / "table", "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b'<c r="B4" t="n"><v>777</v></c>', cell))
    assert read(tmp_path / "table").columns == {"y": (5, value, 1)}

from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from report_builder import InputError
from report_builder.project.observations import read_observations


@pytest.fixture
def read(tmp_path):
    def reading(text, time="t", column="n", **settings):
        if text is not None:
            (tmp_path / "table").write_text(text, "utf-8")
        return read_observations(tmp_path / "table", time, {"x": column}, positive=False, **settings)

    return reading


def table(stamps):
    cells = [f'"{stamp}"' if "," in stamp else stamp for stamp in stamps.split("|")]
    return "t,n\n" + "".join(f"{cell},{count}\n" for count, cell in enumerate(cells, 1))


@pytest.mark.parametrize(
    "stamps",
    [
        "2021-03-28|2021-03-29|2021-04-02",
        "2021/3/28|2021/3/29|2021/4/2",
        "2021-03-28 00:00:00|2021-03-29 00:00:00|2021-04-02",
        "20210328|20210329|20210402",
        "3/28/2021|3/29/2021|4/2/2021",
        "3/28/21 12:00 AM|3/29/21 12:00 AM|4/2/21 12:00 AM",
        "28/03/21|29/03/21|02/04/21",
        "28.03.2021|29.03.2021|02.04.2021",
        "28. 3. 2021|29. 3. 2021|2. 4. 2021",
        "28-Mar-21|29-Mar-21|2-Apr-21",
        "Mar 28 2021|Mar 29 2021|Apr 2 2021",
        "Sunday, March 28th, 2021|Monday, March 29th, 2021|Friday, April 2nd, 2021",
        "28. März 2021|29. März 2021|2. April 2021",
        "28 de marzo de 2021|29 de marzo de 2021|2 de abril de 2021",
    ],
)
def test_dates_in_any_form(read, stamps):
    found = read(table(stamps))
    assert (found.times, found.counting.unit, found.counting.origin) == ((0, 1, 5), "days", "28 March 2021")


@pytest.mark.parametrize(
    ("stamps", "unit", "times", "origin"),
    [
        ("2021-03-28T00:30+01:00|2021-03-28T03:30+02:00", "h", [0, 2], "00:30 UTC+01:00 on 28 March 2021"),
        ("2021-03-28T23:00:00.000Z|2021-03-28 19:00:00 -0500", "min", [0, 60], "23:00 UTC on 28 March 2021"),
        ("2021-03-28 18:00|2021-03-29 06:00", "days", [0, 0.5], "18:00 on 28 March 2021"),
        ("202103281800|202103290600", "hours", [0, 12], "18:00 on 28 March 2021"),
        ("2020-03-06|2020-02-21", "weeks", [0, 2], "21 February 2020"),
        ("01.02.2021|01.03.2021", "days", [0, 28], "1 February 2021"),
        ("2021-01|2021-02|2021-03", "days", [0, 31, 59], "January 2021"),
        ("2021-01|2021-02|2022-01", "", [0, 1, 12], "January 2021"),
        ("Nov-20|Dec-20|Jan-21|May-21", "years", [0, 1 / 12, 1 / 6, 0.5], "November 2020"),
        ("202011|202012|202101", "months", [0, 1, 2], "November 2020"),
        ("09.2020|10.2020|01.2021", "months", [0, 1, 4], "September 2020"),
        ("Nov|December|Feb", "", [0, 1, 3], "the first November"),
        ("2020-01-31|2020-02-29|2020-04-30", "months", [0, 1, 3], "31 January 2020"),
        ("2019-07-01|2020-07-01|2021-07-01", "years", [0, 1, 2], "1 July 2019"),
        ("2021-01-01|2021-03-15", "years", [0, 73 / 365.25], "1 January 2021"),
        ("15/06/65|15/06/70|15/06/75", "years", [0, 5, 10], "15 June 1965"),
        ("22:30|23:45|0:15|08:00", "minutes", [0, 75, 105, 570], "22:30"),
        ("11 AM|12:00 PM|1:30 p.m.|11:00 PM|12:30 AM", "", [0, 1, 2.5, 12, 13.5], "11:00 AM"),
        ("0:00|12:00|36:00", "days", [0, 0.5, 1.5], "00:00"),
        ("0:05.5|1:05.5", "", [0, 60], "0:05.5"),
    ],
)
def test_elapsed_time_is_in_the_models_unit(read, stamps, unit, times, origin):
    found = read(table(stamps), unit=unit)
    assert found.times == pytest.approx(times)
    assert found.counting.origin == origin


@pytest.mark.parametrize("stamps", ["1990|2000", "10000000|20000000", "20210328|20219999", "200001|200002"])
def test_plain_numbers_stay_numbers(read, stamps):
    found = read(table(stamps), unit="days")
    assert (found.times, found.counting) == (tuple(map(float, stamps.split("|"))), None)


@pytest.mark.parametrize(
    ("stamps", "time_format", "unit", "times"),
    [
        ("01/02/2021|01/03/2021", "day_first", "days", (0, 28)),
        ("01/02/2021|01/03/2021", "month_first", "days", (0, 1)),
        ("21-03-28|21-03-30", "year_first", "days", (0, 2)),
        ("0:30|2:00", "minutes_seconds", "s", (0, 90)),
        ("20210328|20210329", "number", "days", (20210328, 20210329)),
    ],
)
def test_a_setting_settles_a_doubt(read, stamps, time_format, unit, times):
    assert read(table(stamps), time_format=time_format, unit=unit).times == times


def test_a_row_of_units_can_give_the_order(read):
    assert read("t,n\ndd/mm/yyyy,\n01/02/2021,1\n01/03/2021,2\n").times == (0, 28)


@pytest.mark.parametrize(
    ("values", "shown_as", "hours"),
    [
        ([date(2021, 3, 28), date(2021, 4, 1)], "mm-dd-yy", 96),
        ([datetime(2021, 3, 28, 23), datetime(2021, 3, 29, 0, 30)], "m/d/yy h:mm", 1.5),
        ([time(23), time(1)], "h:mm AM/PM", 2),
        ([23 / 24, 26 / 24], "h:mm", 3),
        ([timedelta(hours=1), timedelta(hours=49)], "[h]:mm", 48),
    ],
)
def test_dates_and_times_in_a_workbook(read, tmp_path, values, shown_as, hours):
    workbook = openpyxl.Workbook()
    workbook.active.append(["t", "n"])
    for row, value in enumerate(values, 2):
        workbook.active.append([value, 1.125])
        workbook.active.cell(row, 1).number_format = shown_as
    workbook.save(tmp_path / "table")
    assert read(None, unit="hours").times == (0, hours)


@pytest.mark.parametrize(
    ("text", "settings", "values"),
    [
        ('t,n\n1,900\n2,"1,120"\n3,"1,400"\n4,"1,750"\n', {}, (900, 1120, 1400, 1750)),
        ('t,n\n1,"1,120"\n2,"1,400"\n', {}, (1120, 1400)),
        ('t,n\n1,"1,120"\n2,"1,400"\n', {"decimal_mark": ","}, (1.12, 1.4)),
        ('t,n\n1,"0,950"\n2,"1,120"\n', {}, (0.95, 1.12)),
        ("t\tn\n1\t900\n2\t1,120\n", {}, (900, 1120)),
        ("t;n\n28.03.2021;1,5\n29.03.2021;1.120\n", {}, (1.5, 1120)),
        ("t,n\n(h),10^6 cells\n1,5\n2,7\n", {}, (5, 7)),
        ("Counts\nday,note,count\n1,a,5\n2,b,7\n", {"time": "1", "column": "3"}, (5, 7)),
        ("day,note,count\n1,a,5\n2,b,7\n", {"time": "1", "column": "count"}, (5, 7)),
        ("t,n\n-,\n1,5\n2,7\n", {}, (5, 7)),
        ("1,5\n2,7\n", {"time": "1", "column": "2"}, (5, 7)),
        ("2021-03-28,5\n2021-03-29,7\n", {"time": "1", "column": "2"}, (5, 7)),
        ("t,2,1\n1,5,6\n2,7,8\n", {"column": "1"}, (6, 8)),
        ("ratio,t,n\n#DIV/0!,1,5\n1.4,2,7\n", {}, (5, 7)),
    ],
)
def test_thousands_units_and_positions(read, text, settings, values):
    assert read(text, **settings).columns["x"] == values


def test_a_row_of_units_converts_the_time(read):
    assert read("t,n\nmin,mg\n30,5\n90,7\n", unit="hours").times == (0.5, 1.5)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        (table("01/02/2021|01/03/2021"), 2, "1 February 2021 or 2 January 2021.*time_format: day_first"),
        (table("21-03-28|21-03-29|21-03-30"), 2, "time_format: year_first"),
        (table("28/03/2021|03/29/2021"), 3, "not a date in the calendar"),
        (table("20210228|20210230"), 3, "not a date in the calendar"),
        (table("2021-03-28|2021-03-29|soon"), 4, "not a date or a clock time"),
        (table("3/28|3/29"), 2, "with their year"),
        (table("Mar-21|Mar-22"), 2, "a day or a year"),
        (table("2021-03-28T10:00Z|2021-03-28T11:00"), 3, "same parts"),
        (table("11:30|12:30|1:30"), 4, "next day"),
        (table("1|2|Total"), 4, "sums up the others.*Delete the row"),
        (table("2021-03-28|2021-03-29|Mean:"), 4, "sums up the others"),
        ("site,t,n\na,1,5\nTotal,,5\n", 3, "sums up the others"),
        ("t,n\n1,5\n2,#DIV/0!\n", 3, "formula that failed.*empty the cell"),
        ("t,n\n#REF!,5\n2,7\n", 2, "formula that failed"),
        ("t,n\n1O,2O\n2,7\n", 2, "not a number"),
        ('t,n\n1,1\n2,"1,125"\n3,"1,266"\n', 3, "decimal_mark: comma"),
        ('t,n,pH\n1,"1,120","7,4"\n', 2, "decimals or for thousands"),
        ("1,5\n2,7\n", 1, "no header.*position"),
    ],
)
def test_a_refusal_has_advice_that_fits(read, text, line, message):
    with pytest.raises(InputError, match=message) as caught:
        read(text)
    assert caught.value.place.line == line


def test_dates_need_a_unit_of_time(read):
    with pytest.raises(InputError, match=r"cannot be counted in 'generations'.*unit: days"):
        read(table("2021-03-28|2021-03-29"), unit="generations")

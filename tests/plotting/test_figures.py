import re
from xml.etree import ElementTree

import pytest

from report_builder.plotting import lettering
from report_builder.plotting.painter import draw
from report_builder.plotting.plot import Line, Marks, Panel, Plot
from report_builder.plotting.scales import vertical_scale


def test_data_land_where_the_axes_say_and_the_legend_is_outside_them():
    line = Line(x=[0, 5, 10], y=[0, 4, 1], label="herd", colour="red")
    drawing = draw(Plot(panels=[Panel(x_label="$t$", y_label="size", x_range=(0, 10), y_range=(0, 4), lines=[line])]))
    left, top, width, height = drawing.frames[0]
    paths = [
        path.get("d")
        for path in ElementTree.fromstring(drawing.svg).findall(".//{*}path")
        if path.get("stroke") == "#c8372d"
    ]
    curve, key = ([float(number) for number in re.findall(r"[\d.]+", path)] for path in paths)
    assert curve == pytest.approx(
        [left, top + height, left + width / 2, top, left + width, top + 0.75 * height], abs=0.01
    )
    assert min(key[::2]) > left + width


def test_a_diverged_curve_does_not_set_an_axis():
    true = Line(x=[0, 1, 2, 3], y=[1, 2, 1, 2])
    diverged = Line(x=[0, 1, 2, 3], y=[1, -40, 1e219, -1e284])
    for lines in ([true, diverged], [diverged]):
        panel = Panel(x_label="", y_label="", lines=lines)
        assert max(map(abs, vertical_scale(panel).range)) < 10
        assert max(map(abs, vertical_scale(panel.model_copy(update={"y_range": (-1e284, 1e30)})).range)) < 10
        assert vertical_scale(panel.model_copy(update={"log_y": True})).range[1] <= 1e7


def test_large_quantities_and_plain_growth_keep_their_axis():
    for values in ([6e23, 3e23, 1e23], [1, 2e4, 5e21], [0, 1e15, 2e15]):
        panel = Panel(x_label="", y_label="", lines=[Line(x=[0, 1, 2], y=values)])
        assert vertical_scale(panel).range[1] >= max(values)


def test_the_markers_of_close_equilibria_do_not_overlap():
    marks = [Marks(x=[1], y=[1], marker="stable"), Marks(x=[1.001], y=[1], marker="unstable")]
    drawing = draw(Plot(panels=[Panel(x_label="", y_label="", x_range=(0, 5), y_range=(0, 5), marks=marks)]))
    paths = ElementTree.fromstring(drawing.svg).findall(".//{*}path[@stroke='#1b7f3b']")
    filled, hollow = ([float(number) for number in re.findall(r"[\d.]+", path.get("d"))][::2] for path in paths)
    assert max(filled) < min(hollow)


def test_a_logarithmic_axis_spaces_decades_evenly():
    line = Line(x=[0, 1, 3], y=[0.01, 0.1, 5], colour="red")
    drawing = draw(Plot(panels=[Panel(x_label="", y_label="", lines=[line], log_y=True)]))
    _, top, _, height = drawing.frames[0]
    path = ElementTree.fromstring(drawing.svg).find(".//{*}path[@stroke='#c8372d']")
    heights = [float(number) for number in re.findall(r"[\d.]+", path.get("d"))][1::2]
    assert heights[:2] == pytest.approx([top + height, top + 2 * height / 3], abs=0.01)


def test_a_legend_below_fills_its_columns_in_turn_and_stays_on_the_page():
    lines = [Line(x=[0, 1], y=[0, n], label=f"a fairly long label, number {n}", colour="red") for n in range(3)]
    plot = Plot(panels=[Panel(x_label="", y_label="", lines=lines)], wide=True)
    paths = ElementTree.fromstring(draw(plot).svg).findall(".//{*}path[@stroke='#c8372d']")
    first, second, third = ([float(number) for number in re.findall(r"[\d.]+", path.get("d"))] for path in paths[3:])
    assert 0 < first[0] == second[0] < third[0]
    assert plot.panel_height < first[1] == third[1] < second[1] < plot.height


def test_a_formula_read_back_from_the_cache_is_drawn_the_same():
    stored = {}

    def memo(key, kind, make):
        if key in stored:
            return kind.model_validate_json(stored[key])
        stored[key] = (record := make()).model_dump_json()
        return record

    plot = Plot(panels=[Panel(x_label=r"$\frac{y'}{k_1}$", y_label="herd")])
    drawings = []
    for _ in range(2):
        lettering._lettering.cache_clear()
        drawings.append(draw(plot, memo))
    assert len(stored) == 1
    assert drawings[0] == drawings[1]

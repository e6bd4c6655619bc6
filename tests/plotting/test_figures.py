import re
from xml.etree import ElementTree

import pytest

from report_builder.plotting.painter import draw
from report_builder.plotting.plot import Line, Panel, Plot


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

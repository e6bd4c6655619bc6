"""A figure in Chromium as a reader has it: places are read from its ticks, and never from the script's own data."""

import base64
import re

import numpy as np

# A tick's stroke is followed by its label.
TICK = re.compile(r'<path d="M([\d.]+) ([\d.]+)L([\d.]+) ([\d.]+)"[^>]*>\s*<g aria-label="(−?[\d.]+)"')
ON_SCREEN = """(path) => {
  const numbers = path.getAttribute("d").match(/-?[\\d.]+/g).map(Number), matrix = path.getScreenCTM(), points = [];
  for (let i = 0; i < numbers.length; i += 2) {
    const { x, y } = new DOMPoint(numbers[i], numbers[i + 1]).matrixTransform(matrix);
    points.push([x, y]);
  }
  return points;
}"""


class Shown:
    """One panel of a figure. `points` are those of the drawing, and `values` those of the axes."""

    def __init__(self, tab, name, panel=0):
        self.tab = tab
        self.figure = tab.locator(f"#fig-{name}")
        self.image = self.figure.locator("img")
        self.pad = self.figure.get_by_role("application").nth(panel)
        self.curves = self.pad.locator(".sketch-curve")
        svg = base64.b64decode(self.image.get_attribute("src").partition(",")[2]).decode()
        self.width = float(re.search(r'viewBox="0 0 ([\d.]+)', svg)[1])
        across, up = _axes(svg)[2 * panel : 2 * panel + 2]
        self.scale, self.offset = np.transpose([np.polyfit(*np.transpose(ticks), 1) for ticks in (across, up)])

    def points(self, values):
        return np.asarray(values) * self.scale + self.offset

    def _corner_and_zoom(self):
        box = self.image.bounding_box()
        return np.array([box["x"], box["y"]]), box["width"] / self.width

    def on_screen(self, values):
        self.image.evaluate("image => image.scrollIntoView({block: 'center'})")
        corner, zoom = self._corner_and_zoom()
        return (corner + zoom * self.points(values)).tolist()

    def values_at(self, pixels):
        corner, zoom = self._corner_and_zoom()
        return ((np.asarray(pixels) - corner) / zoom - self.offset) / self.scale

    def click(self, *values):
        self.tab.mouse.click(*self.on_screen(values))

    @property
    def said(self):
        return " ".join(self.figure.get_by_role("status").text_content().replace("−", "-").split())

    @property
    def start(self):
        """As it was announced."""
        return [float(value) for value in re.search(r"through \S+ = (\S+), \S+ = (\S+)\. ", self.said).groups()]

    @property
    def curve(self):
        """The last one that was drawn."""
        return self.values_at(self.curves.last.evaluate(ON_SCREEN))

    def inside(self, values):
        box = self.pad.bounding_box()
        corners = self.values_at([[box["x"], box["y"]], [box["x"] + box["width"], box["y"] + box["height"]]])
        return values[((corners.min(axis=0) <= values) & (values <= corners.max(axis=0))).all(axis=1)]

    def gap(self, values, path):
        """How far, in points, the visible `values` stray from the line through `path`."""
        path = self.points(path)
        starts, chords = path[:-1], np.diff(path, axis=0)
        lengths = np.maximum((chords**2).sum(axis=1), 1e-30)
        visible = self.points(self.inside(values))
        worst = 0.0
        for point in visible[:: 1 + len(visible) // 300]:
            shares = np.clip(((point - starts) * chords).sum(axis=1) / lengths, 0, 1)
            worst = max(worst, np.hypot(*(starts + shares[:, None] * chords - point).T).min())
        assert len(visible) > 10
        return worst


def _axes(svg):
    """The value and position of each tick, axis by axis."""
    axes = []
    was_upright = None
    for x, y, x_end, _, label in TICK.findall(svg):
        is_upright = x == x_end
        if is_upright != was_upright:
            axes.append([])
        axes[-1].append((float(label.replace("−", "-")), float(x if is_upright else y)))
        was_upright = is_upright
    return axes

"""The yardstick: the deer-and-lions figures and a report's weight of formulas, with each library used the plain way.

Nine figures and 180 formulas go into one PDF, with no algebra and no checks. Usage: baseline.py OUT.pdf
"""

import sys
from base64 import b64encode
from collections.abc import Callable, Iterator
from io import BytesIO
from itertools import product
from typing import Any

import numpy as np
import ziamath
from matplotlib import pyplot
from scipy import integrate, optimize
from weasyprint import HTML

FILLER = "as the seasons pass the herd settles near the level that its range " * 2


def blank(across: str, up: str) -> Any:
    axes = pyplot.figure(figsize=(6, 4), layout="tight").add_subplot()
    axes.set_xlabel(across)
    axes.set_ylabel(up)
    return axes


def stepped(rate: Callable[[Any], Any], value: float, step: float, until: float) -> tuple[Any, Any]:
    values = [value]
    for _ in range(round(until / step)):
        value += step * rate(value)
        values.append(value)
    return step * np.arange(len(values)), np.array(values)


def lion_plots() -> Iterator[Any]:
    solutions, errors = blank("$t$", "$x$"), blank("$t$", "error")
    for step in (0.5, 0.1, 0.01):
        times, values = stepped(lambda x: 0.65 * (1 - x / 5.4) * x, 0.5, step, 20)
        growth = 0.5 * np.exp(0.65 * times)
        truth = 5.4 * growth / (4.9 + growth)
        solutions.plot(times, values, label=f"$h={step}$")
        errors.semilogy(times, np.abs(values - truth), label=f"$h={step}$")
    solutions.plot(times, truth, label="exact")
    yield from (solutions, errors)


def deer_plots() -> Iterator[Any]:
    def rate(x: Any) -> Any:
        return 0.65 * (1 - x / 8.1) * x - 1.2 * x * x / (1 + x * x)

    kills, graph, field = blank("$x$", "$H(x)$"), blank("$x$", "$f(x)$"), blank("$t$", "$x$")
    herd = np.linspace(0, 10, 400)
    for p, q in product((1, 3, 5), repeat=2):
        kills.plot(herd, p * herd**2 / (q + herd**2), label=f"$p={p}, q={q}$")
    graph.plot(0.7 * herd, rate(0.7 * herd), label="$f$")
    times, sizes = np.mgrid[0:30:25j, 0:7:25j]
    field.quiver(times, sizes, 1 + 0 * times, rate(sizes), angles="xy")
    for low, high in ((0.5, 1), (1.5, 2), (5, 6)):
        field.axhline(optimize.brentq(rate, low, high))
    for count in (84, 24, 18, 6):
        field.plot(*stepped(rate, count / 12, 0.1, 30), label=f"{count}")
    yield from (kills, graph, field)


def system_plots(crowding: float, starts: list[tuple[float, float]]) -> Iterator[Any]:
    def rates(_: float, state: Any) -> Any:
        lions, deer = state
        return np.array([lions * (1.1 * deer - 1.5), deer * (2.5 * (1 - crowding * deer) - 1.4 * lions)])

    plane, curves = blank("$x_1$", "$x_2$"), blank("$t$", "population")
    grid = np.mgrid[0:5:25j, 0:5:25j]
    flow = rates(0, grid)
    plane.quiver(*grid, *flow / (1e-9 + np.linalg.norm(flow, axis=0)))
    for component, colour in zip(flow, "rb", strict=True):
        plane.contour(*grid, component, levels=[0], colors=colour)
    times = np.linspace(0, 20, 2001)
    for start in starts:
        path = integrate.solve_ivp(rates, (0, 20), start, t_eval=times, rtol=1e-9, atol=1e-11).y
        plane.plot(*path, label=f"{start}")
        curves.plot(times, path.T, label=["$x_1$", "$x_2$"])
    yield from (plane, curves)


def image(svg: bytes) -> str:
    return f'<img src="data:image/svg+xml;base64,{b64encode(svg).decode()}">'


def formula(tex: str, inline: bool) -> str:
    return image(ziamath.Latex(tex, size=15, inline=inline).svg().encode())


def main(target: str) -> None:
    ziamath.config.svg2 = False
    plots = [*lion_plots(), *deer_plots(), *system_plots(0, [(0.5, 1)]), *system_plots(0.5, [(5, 1), (1, 5)])]
    paragraphs = []
    for section, axes in enumerate(plots):
        for row in range(4):
            paragraphs.append(" ".join(FILLER + formula(f"x_{row}={section}.{row}{n}", True) for n in range(4)))
            logistic = rf"r\left(1-\frac{{x}}{{L_{section}}}\right)x"
            paragraphs.append(formula(rf"\frac{{dx_{row}}}{{dt}}={logistic}-\frac{{px^2}}{{q+x^2}}", False))
        axes.legend()
        axes.figure.savefig(picture := BytesIO(), format="svg")
        paragraphs.append(image(picture.getvalue()))
    HTML(string="".join(f"<p>{text}</p>" for text in paragraphs)).write_pdf(target)


if __name__ == "__main__":
    main(sys.argv[1])

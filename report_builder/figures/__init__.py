"""Results to plots, and plots to vector drawings in one house style."""

from collections.abc import Callable
from typing import Any

from ..tasks.base import Task
from . import diagrams, planes, series, stepping
from .plot import Plot

# For each kind of task, its figures by name. The integer picks a start where a figure shows only one.
FIGURES: dict[str, dict[str, Callable[[Task[Any], Any, int | None], Plot]]] = {
    "closed_form": {"curves": series.components},
    "euler": {
        "solutions": stepping.solutions,
        "errors": stepping.errors,
        "plane": stepping.plane,
        "drift": stepping.drift,
        "animation": stepping.animation,
        "stage": stepping.stage,
    },
    "curves": {"family": diagrams.family},
    "equilibria": {"rate": diagrams.rate},
    "direction_field": {"field": planes.slopes},
    "nullclines": {"plane": planes.phase_plane},
    "phase_portrait": {"plane": planes.phase_plane, "curves": series.components},
    "simulate": {"curves": series.components, "orbits": series.orbits},
    "compare": {"curves": series.comparison},
    "bifurcation": {"diagram": diagrams.bifurcation},
    "fit": {"fit": series.fit, "residuals": series.residuals},
}

"""Curves of equilibria as they are drawn: in stretches that attract or repel."""

import numpy as np

from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.phase_plane import Window, zero_curves
from report_builder.mathematics.solutions.plane_findings import RestingCurve, Transverse
from report_builder.mathematics.stability.findings import Continuum
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A trace below this share of the field's typical rate is lost in the differences.
_NEGLIGIBLE = 1e-6
_SAMPLES = 7
_BY_SIGN: dict[int, Transverse] = {-1: "attracting", 0: "undetermined", 1: "repelling"}


def resting_curves(model: Model, continua: list[Continuum], frame: Window) -> list[RestingCurve]:
    stretches = []
    for continuum in continua:
        if len(continuum.equations) == 1:
            ((left, right),) = continuum.equations
            for curve in zero_curves(model, Node("add", (left, Node("neg", (right,)))), frame):
                stretches += _stretches(Field(model), np.array(curve), frame)
    return stretches


def _stretches(field: Field, curve: Array, frame: Window) -> list[RestingCurve]:
    """One eigenvalue is zero along the curve, so the other is the trace."""
    size = np.ptp(frame, axis=1)
    grid = np.meshgrid(*(np.linspace(*ends, _SAMPLES) for ends in frame))
    typical_rate = np.nanmedian(np.abs(field.grid(0, *grid) / size[:, None, None]).max(axis=0))
    traces = np.array([np.trace(field.jacobian(point, scale=size)) for point in curve.T])
    signs = np.where(np.abs(traces) > _NEGLIGIBLE * typical_rate, np.sign(traces), 0).astype(int)
    stretches = []
    for indices in np.split(np.arange(len(signs)), np.flatnonzero(np.diff(signs)) + 1):
        if len(indices) > 1:
            x, y = curve[:, indices].tolist()
            stretches.append(RestingCurve(nearby=_BY_SIGN[signs[indices[0]]], x=x, y=y))
    return stretches

"""One module for each kind of task. Their numerical imports are inside functions, to keep loading quick."""

from . import (
    bifurcation,
    classify,
    closed_form,
    compare,
    curves,
    direction_field,
    equilibria,
    euler,
    fit,
    nullclines,
    orbits,
    phase_portrait,
    simulate,
)
from .base import Kind

KINDS: dict[str, Kind] = {
    "classify": classify.KIND,
    "closed_form": closed_form.KIND,
    "euler": euler.KIND,
    "curves": curves.KIND,
    "equilibria": equilibria.KIND,
    "direction_field": direction_field.KIND,
    "nullclines": nullclines.KIND,
    "phase_portrait": phase_portrait.KIND,
    "orbits": orbits.KIND,
    "simulate": simulate.KIND,
    "compare": compare.KIND,
    "bifurcation": bifurcation.KIND,
    "fit": fit.KIND,
}

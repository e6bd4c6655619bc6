"""Each point of a sweep was checked when it was computed. What is said of them together is checked here."""

import math

from report_builder.evidence import scans
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.scans.findings import Point
from report_builder.kinds.shared.scans.probe import Probe
from report_builder.kinds.sweep.findings import Findings, Profile
from report_builder.kinds.sweep.settings import SweepTask
from report_builder.kinds.sweep.summits import SIGNS, Summit
from report_builder.mathematics.scans.findings import abrupt_cells, crests

OPTIMA = Method(
    name="optima",
    topic=Topic.SOLUTIONS,
    rank=33,
    description="each highest and lowest value compared with checked values on both sides",
)


def verify(task: SweepTask, result: Findings) -> list[Check]:
    located = [point for profile in result.profiles.values() for point in profile.points]
    is_whole = [point.value for point in result.points] == task.prepared.values
    is_whole &= list(result.profiles) == list(task.settings.measure)
    between = task.settings.range is not None
    are_right = (_is_profile(profile, name, result.in_order, between) for name, profile in result.profiles.items())
    return [*Probe(task).checks_of([*result.points, *located]), OPTIMA.gave(is_whole and all(are_right))]


def _is_profile(profile: Profile, name: str, samples: list[Point], between: bool) -> bool:
    for end, sign in SIGNS.items():
        runs = crests([sign * point.height(name) for point in samples])
        if len(runs) != len(profile.summits(end)):
            return False
        for (first, last), summit in zip(runs, profile.summits(end), strict=True):
            around = samples[max(first - 1, 0) : last + 2]
            if summit.shape != "sampled" and not between:
                return False
            if not (_has_shape(summit, samples, name, sign) and _tops(summit, around, name, sign)):
                return False
    cells = abrupt_cells([point.height(name) for point in samples]) if between else []
    return len(cells) == len(profile.steps) and all(
        samples[cell].value <= step.before.value < step.after.value <= samples[cell + 1].value
        for cell, step in zip(cells, profile.steps, strict=True)
    )


def _tops(summit: Summit, around: list[Point], name: str, sign: int) -> bool:
    """It lies among the samples `around` its crest, and none is higher, unless it is yet nearer to a break."""
    top = sign * summit.point.height(name)
    reach = 2 * summit.error(name) if summit.shape in ("jump", "edge", "unbounded") else -1
    others = [point for point in around if abs(point.value - summit.point.value) > reach]
    is_among = around[0].value <= summit.point.value <= around[-1].value
    return is_among and math.isfinite(top) and all(scans.is_not_below(top, sign * each.height(name)) for each in others)


def _has_shape(summit: Summit, samples: list[Point], name: str, sign: int) -> bool:
    top, *beside = ((point.value, sign * point.height(name)) for point in (summit.point, *summit.beside))
    match summit.shape:
        case "smooth":
            return len(beside) == scans.STENCIL and scans.is_rounded_peak(top, beside, summit.error(name))
        case "sharp":
            return scans.is_between_lower(top, beside)
        case "jump" | "edge":
            return scans.is_beside_break(top, beside, has_value_beyond=summit.shape == "jump")
        case "unbounded":
            return scans.keeps_growing(top, beside)
        case "end":
            return not beside and summit.point in (samples[0], samples[-1])
        case "level":
            return len(beside) == 1 and scans.is_not_below(beside[0][1], top[1]) and beside[0][0] != top[0]
    return not beside and summit.point in samples

"""The response curve against the model itself, driven at other frequencies."""

from itertools import pairwise

from report_builder.evidence.oscillator.bench import Bench, agree, is_quantity, value_of
from report_builder.mathematics import precise
from report_builder.mathematics.oscillator.findings import Peak, Response
from report_builder.mathematics.precise import Real, mp

# The frequencies of the scan, as powers of ten times the natural one: dense near it, and sparse far away.
_POWERS = (-12, -6, -3, -2, -1.5, *(step / 10 + 0.013 for step in range(-10, 11)), 1.5, 2, 3, 6)
# The formulas are compared at these multiples of the natural frequency.
_MULTIPLES = ("0.413", "1.131", "2.871")
# The relative step of a central difference, and how far to each side of a peak the curve must be lower.
_STEP = mp.mpf("1e-20")


class _Rig:
    """Sets the frequency through the model's own parameter where it has one. Otherwise the force keeps its size."""

    def __init__(self, response: Response, bench: Bench) -> None:
        self.bench = bench
        self._setting = response.setting
        self._parameter = bench.problem.reading.frequency_parameter
        self.natural = mp.sqrt(bench.stiffness)
        self.samples = [mp.mpf(multiple) * self.natural for multiple in _MULTIPLES]

    def letters(self, frequency: Real) -> dict[str, Real]:
        return {**self.bench.values, self.bench.problem.reading.letters.frequency: frequency}

    def setting(self, frequency: Real) -> Real:
        return value_of(self._setting, self.letters(frequency))

    def _tuned(self, frequency: Real) -> Bench:
        return self.bench.with_value(self._parameter, self.setting(frequency)) if self._parameter else self.bench

    def reaches(self, frequency: Real) -> bool:
        return agree(self._tuned(frequency).frequency if self._parameter else self.setting(frequency), frequency)

    def force(self, frequency: Real) -> Real:
        tuned = self._tuned(frequency)
        return abs(tuned.force) if tuned.frequency else mp.zero

    def amplitude(self, frequency: Real) -> Real:
        return self.force(frequency) / abs(self.bench.impedance(frequency))

    def is_top(self, frequency: Real) -> bool:
        height = self.amplitude(frequency)
        return all(self.amplitude(frequency * (1 + side * _STEP)) < height for side in (-1, 1))


def is_response(response: Response | None, bench: Bench) -> bool:
    if not (response and bench.frequency):
        return not response and not bench.frequency
    rig, nearby = _Rig(response, bench), _Rig(response, bench.nudged())
    forces = [rig.force(frequency) for frequency in rig.samples]
    return (
        all(_has_formulas(response, rig, frequency) for frequency in rig.samples)
        and all(_holds_in_symbols(response, each, frequency) for each in (rig, nearby) for frequency in rig.samples)
        and response.force_varies != all(map(agree, forces, forces[1:]))
        and (response.slope is None) == (not bench.damping or response.shape == "undetermined")
        and _has_shape(response, rig)
        and (not response.peak or _is_peak(response.peak, rig, nearby))
    )


def _holds_in_symbols(response: Response, rig: _Rig, frequency: Real) -> bool:
    claimed = value_of(response.in_symbols, rig.letters(frequency))
    return rig.reaches(frequency) and agree(claimed, rig.amplitude(frequency))


def _has_formulas(response: Response, rig: _Rig, frequency: Real) -> bool:
    at = {rig.bench.problem.reading.letters.frequency: frequency}
    behind, ahead = (rig.amplitude(frequency * (1 + side * _STEP)) ** 2 for side in (-1, 1))
    slope = (ahead - behind) / (2 * _STEP * frequency)
    has_slope = response.slope is None or agree(value_of(response.slope.exact, at), slope)
    return has_slope and agree(value_of(response.amplitude.exact, at), rig.amplitude(frequency))


def _has_shape(response: Response, rig: _Rig) -> bool:
    shape, peak = response.shape, response.peak
    if (peak is not None) != (shape in ("peak", "unbounded")):
        return False
    if shape == "undetermined":
        return response.force_varies
    if not rig.bench.damping:
        return shape == "unbounded" and rig.force(rig.natural) != 0
    heights = [rig.amplitude(rig.natural * mp.power(10, power)) for power in _POWERS]
    rises = [after > before for before, after in pairwise(heights)]
    tops = [height for height, (up, on) in zip(heights[1:], pairwise(rises), strict=False) if up and not on]
    if peak:
        return shape == "peak" and all(top <= rig.amplitude(value_of(peak.frequency.in_numbers, {})) for top in tops)
    return not tops and (any(rises), all(rises)) == (shape != "falls", shape == "rises")


def _is_peak(peak: Peak, rig: _Rig, nearby: _Rig) -> bool:
    frequency = value_of(peak.frequency.in_numbers, {})
    if (peak.amplitude is None) != (not rig.bench.damping):
        return False
    expected = [(peak.frequency, frequency), (peak.setting, rig.setting(frequency))]
    if peak.amplitude:
        expected.append((peak.amplitude, rig.amplitude(frequency)))
    is_here = _resonates(rig, frequency) and all(is_quantity(*pair, rig.bench) for pair in expected)
    return is_here and (not peak.frequency.has_symbols or _is_peak_in_symbols(peak, nearby))


def _resonates(rig: _Rig, frequency: Real) -> bool:
    return rig.is_top(frequency) if rig.bench.damping else agree(frequency, rig.natural)


def _is_peak_in_symbols(peak: Peak, rig: _Rig) -> bool:
    try:
        frequency = value_of(peak.frequency.in_symbols, rig.bench.values)
    except precise.Undefined:
        # A peak that has only just appeared may not survive the nudge.
        return True
    expected = [(peak.setting, rig.setting(frequency))]
    if peak.amplitude:
        expected.append((peak.amplitude, rig.amplitude(frequency)))
    agreements = (agree(value_of(quantity.in_symbols, rig.bench.values), value) for quantity, value in expected)
    return _resonates(rig, frequency) and all(agreements)

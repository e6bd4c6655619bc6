"""Each quantity of an oscillator against the eigenvalues and the complex amplitude of its rates."""

from report_builder.evidence.oscillator.bench import Bench, added, agree, angle, is_quantity, value_of
from report_builder.mathematics import precise
from report_builder.mathematics.oscillator.findings import FEWEST_IN_A_BEAT, Analysis, Quantities
from report_builder.mathematics.precise import Real, mp

_TURN = 2 * mp.pi


def has_right_quantities(found: Analysis, bench: Bench) -> bool:
    """None may be missing or spare, and a formula in symbols must hold at other values too."""
    claimed = {key: quantity for key, quantity in found.exact if quantity and key != "critical_value"}
    expected = _expected(found.exact, bench)
    if found.damping != bench.kind or claimed.keys() != expected.keys():
        return False
    nudged = bench.nudged()
    nearby = _expected(found.exact, nudged)
    # A nudge leaves a borderline case, and what belongs to that case alone is then tested at its own values only.
    general = [key for key in claimed if key in nearby and claimed[key].has_symbols]
    return (
        all(is_quantity(quantity, expected[key], bench) for key, quantity in claimed.items())
        and all(agree(value_of(claimed[key].in_symbols, nudged.values), nearby[key]) for key in general)
        and all(_is_critical(found.exact, each) for each in (bench, nudged))
        and _has_right_critical_value(found.exact, bench)
    )


def _is_critical(exact: Quantities, bench: Bench) -> bool:
    parameter = bench.problem.reading.damping_parameter
    if not (parameter and exact.critical_value):
        return not parameter and not exact.critical_value
    tuned = bench.with_value(parameter, value_of(exact.critical_value.in_symbols, bench.values))
    return tuned.kind == "critical" and tuned.damping > 0


def _has_right_critical_value(exact: Quantities, bench: Bench) -> bool:
    critical = exact.critical_value
    return not critical or is_quantity(critical, value_of(critical.in_symbols, bench.values), bench)


def _expected(exact: Quantities, bench: Bench) -> dict[str, Real]:
    """The mass is the author's choice of scale, which the rates do not show."""
    mass = abs(value_of(exact.mass.in_symbols, bench.values))
    expected = _of_free_motion(bench, mass)
    if bench.frequency:
        expected |= _of_forcing(bench, mass)
    if bench.problem.start or bench.problem.is_from_rest:
        expected |= _of_start(bench)
    return expected


def _of_free_motion(bench: Bench, mass: Real) -> dict[str, Real]:
    first, second = bench.roots
    natural = mp.sqrt(abs(first * second))
    expected = {
        "mass": mass,
        "damping_coefficient": mass * bench.damping,
        "stiffness": mass * bench.stiffness,
        "equilibrium": bench.load / bench.stiffness,
        "natural_frequency": natural,
        "period": _TURN / natural,
        "cycles": natural / _TURN,
        "discriminant": ((mass * (first - second)) ** 2).real,
        "damping_ratio": -(first + second).real / (2 * natural),
        "critical_damping": 2 * mass * natural,
    }
    if bench.kind in ("underdamped", "critical"):
        expected["decay_rate"] = -first.real
    if bench.kind == "underdamped":
        expected |= {"quasi_frequency": first.imag, "quasi_period": _TURN / first.imag}
    if bench.kind == "overdamped":
        expected |= {"slow_root": first.real, "fast_root": second.real}
    return expected


def _of_forcing(bench: Bench, mass: Real) -> dict[str, Real]:
    phasor = bench.phasor
    expected = {
        "force": mass * abs(bench.force),
        "forcing_frequency": bench.frequency,
        "forcing_phase": angle(bench.force),
        "cosine_part": phasor.real,
        "sine_part": -phasor.imag,
    }
    if bench.is_resonant:
        return expected | {"growth_rate": abs(phasor)}
    return expected | {"amplitude": abs(phasor), "phase": angle(phasor), "lag": angle(phasor / bench.force)}


def _of_start(bench: Bench) -> dict[str, Real]:
    first, second = bench.constants
    expected = {"first_constant": first, "second_constant": second}
    own_frequency = bench.roots[0].imag
    if not own_frequency or not (first or second):
        return expected
    own = mp.mpc(first, -second)
    expected |= {"free_amplitude": abs(own), "free_phase": angle(own)}
    if bench.damping or not bench.frequency or bench.is_resonant:
        return expected
    beat_length = _TURN / abs(bench.frequency - own_frequency)
    fast_period = _TURN / ((bench.frequency + own_frequency) / 2)
    if precise.total([beat_length, -FEWEST_IN_A_BEAT * fast_period]) < 0:
        return expected
    high, low = (abs(added(abs(own), sign * abs(bench.phasor))) for sign in (1, -1))
    return expected | {"beat_length": beat_length, "fast_period": fast_period, "beat_high": high, "beat_low": low}

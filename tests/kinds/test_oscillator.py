"""Oscillators: answers worked out elsewhere, refusals, the key's wording, scripts and class sets."""

import math
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import program, visible

import report_builder as rb
from report_builder.classroom.requirements import read_requirement
from report_builder.kinds.registry import KINDS
from report_builder.kinds.runner import solve_and_check
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.parser import parse
from report_builder.pipeline.cache import Cache

DOCS = Path(__file__).parents[2] / "docs"
PROJECT = """
title: Springs
models:
  spring:
    equations: m*y'' + c*y' + k*y = F*cos(w*t)
    parameters: {m: 1, c: 3, k: 16, F: 1, w: 4.5}
tasks:
  ring: {kind: oscillator, model: spring}
  resonant: {like: ring, parameters: {c: 0, w: 4}}
  beating: {like: ring, parameters: {c: 0, w: 4.2}, conditions: ["y(0) = 0", "y'(0) = 0"]}
  free: {kind: oscillator, equations: "y'' + c*y' + 4y = 0", parameters: {c: 1}, start: [-0.6, -0.6], span: [0, 2]}
  plain: {kind: oscillator, equations: "m*y'' + k*y = 0", parameters: {m: 2, k: 5}}
  heavy: {kind: oscillator, equations: "u'' + 5u' + 4u = 3cos(2x) - 4sin(2x)", time: x}
  rotor:
    kind: oscillator
    equations: {v: -100x - 2v + d*(2*pi*f)^2*sin(2*pi*f*t), x: v}
    parameters: {d: 0.1, f: 2}
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    root = tmp_path_factory.mktemp("springs")
    (root / "report.yaml").write_text(PROJECT)
    return rb.load(root)


@pytest.fixture(scope="module")
def found(project):
    return {key: solve_and_check(task, Cache().memo) for key, task in project.tasks.items()}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("built")
    (root / "report.yaml").write_text(PROJECT)
    rb.build(rb.load(root), root / "out", editions=["key", "handout"], formats=["tex"])
    return root / "out"


def task(equations, more=""):
    return f'title: T\ntasks:\n  a: {{kind: oscillator, equations: "{equations}", {more}}}\n'


def at(text, time):
    return evaluate(parse(text, ["t"]), {"t": time})


def test_steady_amplitude_phase_and_peak(found):
    results = found["ring"].published()
    assert (results["damping"], results["natural_frequency"]) == ("underdamped", 4)
    assert (results["amplitude"], results["phase"]) == pytest.approx((0.070656, 1.875789), abs=1e-6)
    assert results["resonance"] == pytest.approx({"frequency": 3.391165, "amplitude": 0.089893}, abs=1e-6)


def test_pure_resonance_has_no_amplitude(found):
    results = found["resonant"].published()
    assert (results["damping"], results["amplitude"], results["phase"]) == ("undamped", None, None)
    assert results["resonance"] == {"frequency": 4, "amplitude": None}
    assert at(results["solution"], 1.3) == pytest.approx(1.3 * math.sin(5.2) / 8)


def test_beats(found):
    beats = found["beating"]
    assert (beats.beat_length, beats.fast_period) == pytest.approx((31.416, 1.5325), abs=1e-4, rel=1e-5)


def test_critical_damping_and_the_energy_of_a_free_motion(found):
    results = found["free"].published()
    assert (results["critical_value"], results["amplitude"], results["resonance"]) == (4, None, None)
    y, step = results["solution"], 1e-6
    speed = (at(y, 2 + step) - at(y, 2 - step)) / (2 * step)
    assert speed**2 / 2 + 2 * at(y, 2) ** 2 == pytest.approx(0.170989, abs=1e-6)


def test_a_rotor_peaks_above_its_natural_frequency(found):
    zeta = 0.1
    peak = found["rotor"].resonance
    assert peak.frequency == pytest.approx(10 / math.sqrt(1 - 2 * zeta**2))
    assert peak.amplitude == pytest.approx(0.1 / (2 * zeta * math.sqrt(1 - zeta**2)))


@pytest.mark.parametrize(
    ("equations", "more", "expected"),
    [
        ("y'' + c*y' + 2y = 0", "parameters: {c: 2*sqrt(2)}", {"damping": "critical"}),
        ("y'' + 0.2y' + 0.01y = 0", "", {"damping": "critical"}),
        ("y'' + 4.0000000000000000001y' + 4y = 0", "", {"damping": "overdamped"}),
        ("y'' + 2y' + 2y = cos(t)", "", {"resonance": None}),
        ("theta'' = -(g/L)*theta", "parameters: {g: 9.8, L: 2}", {"period": 2 * math.pi * math.sqrt(2 / 9.8)}),
        ("y'' + 2*z*w0*y' + w0^2*y = 0", "parameters: {z: 0.3, w0: 7}", {"critical_value": 1, "damping_ratio": 0.3}),
        ("C*v'' + v'/R + v/L = 0", "parameters: {C: 0.01, R: 2, L: 1}", {"critical_value": 5}),
        ("m*y'' = -k*y - m*g", "parameters: {m: 2, k: 50, g: 9.8}", {"equilibrium": -0.392, "amplitude": None}),
        ("y'' + 4y = 0", "start: [3, 8]", {"amplitude": 5, "phase": math.atan2(4, 3)}),
        ("y'' + y' + y = 2sin(t)", "", {"amplitude": 2, "phase": math.pi}),
        ("y'' + y' + y = cos(t - 0.3)", "", {"amplitude": 1, "phase": 0.3 + math.pi / 2}),
        ("y'' + y + b*y^3 = F*cos(t)", "parameters: {b: 0, F: 0}", {"behaviour": "free"}),
        ("y'' + 4y = cos(t)^2", "", {"behaviour": "resonance", "growth_rate": 1 / 8}),
        ("y'' + k*y = cos(w*t)", "parameters: {k: 2, w: 1.41421356}", {"behaviour": "beats"}),
        ("y'' + (a - b)*y' + 4y = cos(t)", "parameters: {a: 1, b: 1}", {"damping": "undamped", "amplitude": 1 / 3}),
        ("y'' + 25y = cos(t)", "", {"behaviour": "bounded", "beat_length": None}),
    ],
)
def test_however_it_is_typed(computed, equations, more, expected):
    results = computed(task(equations, more))["a"]
    assert {key: results[key] for key in expected} == pytest.approx(expected)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(3))
def test_the_motion_is_that_of_an_integrator(computed, seed):
    m, c, k, load, p, q, w, y, v, begin = np.random.default_rng(seed).integers(1, 40, 10) / 10
    equation = f"{m}*y'' + {c * (seed % 3):.1f}*y' + {k}*y = {load} + {p}*cos({w}*t) - {q}*sin({w}*t)"
    results = computed(task(equation, f"start: [{y}, {-v}], span: [{begin}, 9]"))["a"]

    def rates(t, u):
        return [u[1], (load + p * math.cos(w * t) - q * math.sin(w * t) - c * (seed % 3) * u[1] - k * u[0]) / m]

    end = solve_ivp(rates, (begin, 9), [y, -v], method="DOP853", rtol=1e-11, atol=1e-12).y[0, -1]
    assert at(results["solution"], 9) == pytest.approx(end, rel=1e-7)


@pytest.mark.parametrize(
    ("equations", "cause"),
    [
        ("y' = -y", "second order"),
        ("y'' + sin(y) = 0", "not linear in y"),
        ("y'' + y*y' + y = 0", "not linear"),
        ("y'' + t*y = 0", "depends on t"),
        ("y'' - y' + y = 0", "damping is negative"),
        ("y'' - y = 0", "stiffness is negative"),
        ("y'' + y' = 1", "stiffness is zero"),
        ("y'' + y = cos(2t) + cos(3t)", "more than one frequency"),
        ("y'' + y = exp(-t)*cos(t)", "not a sine or cosine"),
        ("y'' + y = heaviside(t - 1)", "not a sine or cosine"),
        ("y'' + y = delta(t - 1)", "not a sine or cosine"),
        ("y'' + y = sin(t^2)", "not a sine or cosine"),
    ],
)
def test_a_refusal_names_a_kind_that_fits(computed, equations, cause):
    with pytest.raises(rb.InputError, match=cause) as error:
        computed(task(equations))
    assert re.search("kind: (closed_form|simulate)", error.value.remedy)
    assert error.value.place.line == 3


def test_a_peak_that_was_not_settled_is_not_denied(computed):
    results = computed(task("y'' + y' + 4y = exp(-w)*cos(w*t)", "parameters: {w: 1}"))["a"]
    assert results["unanswered"] == ["whether the response curve has a peak was not determined"]


@pytest.mark.long
def test_the_key_works_in_symbols_and_in_numbers(built):
    key = re.sub(r"\s", "", (built / "key.tex").read_text("utf-8"))
    for formula in (
        r"2\pi\sqrt{\frac{m}{k}}",
        r"\frac{\sqrt{4mk-c^{2}}}{2m}",
        r"\frac{F}{\sqrt{(k-mw^{2})^{2}+c^{2}w^{2}}}=\frac{4}{\sqrt{3205}}\approx0.070656",
        r"\frac{1}{8}t\sin(4t)",
        r"\frac{50}{41}\sin(0.1t)\sin(4.1t)",
        "Theresponsecurvehasnopeak",
    ):
        assert formula in key


def test_prose_reaches_the_results(worded):
    printed = worded(
        task("m*y'' + 16y = cos(4t)", "parameters: {m: 1}"),
        "tasks.a.resonance.frequency | num",
        "show.value(tasks.a, 'period')",
        "show.formula(tasks.a, 'envelope')",
    )
    assert [re.sub(r"[\s\u2062]", "", text) for text in printed] == ["4", "πm/2=π/2≈1.5708", "t/8"]


def test_prose_is_told_of_a_result_that_does_not_exist(worded):
    with pytest.raises(rb.InputError, match="has no 'beat_length'"):
        worded(task("y'' + y = 0"), "show.value(tasks.a, 'beat_length')")


def test_a_rounded_constant_keeps_its_digits_where_terms_cancel(folder):
    (stiff,) = rb.load(folder(task("y'' + 1000000y' + y = 0", "start: [1, 0]"))).tasks.values()
    _, fast = solve_and_check(stiff, Cache().memo).motion.solution.rounded.args
    assert evaluate(fast, {"t": 0}) == -1e-12


def test_a_decimal_is_called_exact_only_if_it_is(folder):
    (light,) = rb.load(folder(task("y'' + 1e-9*y' + 16y = 0"))).tasks.values()
    exact = solve_and_check(light, Cache().memo).exact
    assert exact.natural_frequency.is_short and not exact.quasi_frequency.is_short


def test_the_handout_holds_no_answer(built):
    handout = (built / "handout.tex").read_text("utf-8")
    assert "Classify the damping" in handout
    assert not re.search(r"0\.0706|31\.416|\\sqrt|includegraphics", handout)


def test_the_documented_example_builds(page):
    (example,) = re.findall(r"```yaml\n(.*?)```", (DOCS / "oscillators.md").read_text("utf-8"), re.S)
    assert "31.416" in visible(page(example))


def test_the_working_avoids_the_letters_of_the_model(page):
    circuit = task("L*q'' + R*q' + q/T = A*sin(t)", "parameters: {L: 1, R: 2, T: 0.1, A: 3}")
    text = re.sub(r"\s", "", visible(page(circuit, edition="handout")))
    assert "Xcos" in text.replace("\u2061", "")


def test_the_figures_mark_the_peak_and_draw_the_envelope(project, found):
    figures = KINDS["oscillator"].figures
    (curve,) = figures["response"](project.tasks["ring"], found["ring"], None).panels
    marked = [value for mark in curve.marks for value in (*mark.x, *mark.y)]
    assert marked == pytest.approx([3.391165, 0.089893, 4.5, 0.070656], abs=1e-6)
    (beats,) = figures["motion"](project.tasks["beating"], found["beating"], None).panels
    _, upper, _ = beats.lines
    assert upper.y == pytest.approx([2 / 1.64 * abs(math.sin(0.1 * t)) for t in upper.x], abs=1e-9)


def test_answers_and_requirements_of_a_class(project, found):
    answers = {answer.name: answer.value for answer in found["ring"].answers(project.tasks["ring"])}
    assert (answers["critical damping"], answers["resonant frequency"]) == pytest.approx((8, math.sqrt(11.5)))

    def holds(key, phrase):
        return read_requirement(key, phrase, project, project.tasks[key].place).holds(project, found.get)

    assert holds("ring", "underdamped") and holds("ring", "a peak") and holds("beating", "beats")
    assert not (holds("heavy", "underdamped") or holds("heavy", "a peak") or holds("beating", "resonance"))


SCRIPTED = ("ring", "resonant", "free", "rotor")


def printed_numbers(output):
    return [(name, float(value)) for name, value in re.findall(r"^([a-z ]+): (\S+)", output, re.M)]


def expected_numbers(project, found):
    for key in SCRIPTED:
        each = found[key]
        names = ("natural_frequency", "period", "damping_ratio", "growth_rate", "amplitude", "phase")
        yield from ((name.replace("_", " "), getattr(each, name)) for name in names if getattr(each, name) is not None)
        if each.resonance and each.resonance.amplitude:
            yield from (
                ("resonant frequency", each.resonance.frequency),
                ("resonant amplitude", each.resonance.amplitude),
            )
        if each.motion:
            yield "final state", at(each.published()["solution"], each.drawn_span(project.tasks[key].settings)[1])


@pytest.mark.long
@pytest.mark.parametrize("language", ["py", "m"])
def test_the_scripts_print_the_numbers_of_the_key(built, project, found, language):
    paths = [next(built.rglob(f"task_{key}.{language}")) for key in SCRIPTED]
    if language == "py":
        runs = "".join(f"runpy.run_path({str(path)!r})\n" for path in paths)
        command = [sys.executable, "-c", f"import runpy, matplotlib\nmatplotlib.use('agg')\n{runs}"]
    else:
        # Each function is ended before its figures, and then called.
        heads = {path.stem: path.read_text("utf-8").partition("% Octave may")[0] for path in paths}
        scripts = "".join(f"{head}\nend\n{name}\n" for name, head in heads.items())
        command = [program("octave-cli", "octave"), "--eval", scripts]
    printed = printed_numbers(subprocess.run(command, capture_output=True, text=True, check=True).stdout)
    assert printed == [
        (name, pytest.approx(value, rel=1e-5, abs=1e-7)) for name, value in expected_numbers(project, found)
    ]

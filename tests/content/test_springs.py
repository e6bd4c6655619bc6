"""The lab on springs, as it is bundled and after edits, against the textbook formulas.

STORY_ROUNDS sets the number of random edits, and STORY_SEED the first seed.
"""

import cmath
import math
import os
import random
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm
from scipy.optimize import brentq

import report_builder as rb
from report_builder.classroom.plan import read_plan

LAB = "springs-and-resonance"
FIRST_SEED = int(os.environ.get("STORY_SEED", "0"))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("STORY_ROUNDS", "1")))
BUNDLED = {"m": 2, "k": 32, "c": 4, "F": 2, "omega": 3, "near": 4.5, "release": 0.5}
BAND, REBOUND, END = 0.025, 0.05, 6


def released(m, c, k, release, time):
    """Position and velocity of the free spring, let go from rest."""
    return expm(np.array([[0, 1], [-k / m, -c / m]]) * time) @ [release, 0]


def settling_time(m, c, k, release):
    def excess(time):
        return abs(released(m, c, k, release, time)[0]) - BAND

    times = np.linspace(0, END, 1201)
    crossings = np.flatnonzero(np.diff([excess(time) > 0 for time in times]))
    return brentq(excess, times[crossings[-1]], times[crossings[-1] + 1]) if crossings.size else None


def damper_for_the_rebound(m, k, release):
    decrement = math.log(release / REBOUND)
    return 2 * math.sqrt(m * k) * decrement / math.hypot(math.pi, decrement)


def assert_follows_the_formulas(tasks, m, k, c, F, omega, near, release):
    natural, critical = math.sqrt(k / m), 2 * math.sqrt(m * k)

    def response(w, damping=c):
        return F / complex(k - m * w**2, damping * w)

    assert tasks["free"]["period"] == approx(2 * math.pi / natural)
    assert tasks["damping"]["critical_value"] == approx(critical)
    settled = [run["measures"]["settled"]["value"] for run in tasks["dampers"]["runs"]]
    assert settled == approx([settling_time(m, zeta * critical, k, release) for zeta in (0.2, 1, 3)], rel=1e-6)

    position, velocity = released(m, c, k, release, 1)
    energy = tasks["energy"]["measures"]
    assert energy["left"]["value"] == approx((m * velocity**2 + k * position**2) / 2, rel=1e-6)
    assert energy["settled"]["value"] == approx(settling_time(m, c, k, release), rel=1e-6)

    assert tasks["steady"]["amplitude"] == approx(abs(response(omega)))
    assert tasks["steady"]["phase"] == approx(-cmath.phase(response(omega)))
    loudest = math.sqrt(max(natural**2 - c**2 / (2 * m**2), 1))
    highest = tasks["curve"]["highest"]["size"]
    assert (highest["at"], highest["value"]) == approx((loudest, abs(response(loudest))), rel=1e-4)

    damper = damper_for_the_rebound(m, k, release)
    assert tasks["design"]["values"] == approx([damper], rel=1e-6)
    assert tasks["refitted"]["measures"]["size"]["value"] == approx(abs(response(omega, damper)), rel=1e-5)

    beats = approx(2 * math.pi / abs(near - natural)) if 3 / 5 <= near / natural <= 5 / 3 else None
    assert tasks["beats"]["beat_length"] == beats
    assert tasks["resonance"]["growth_rate"] == approx(F / (2 * m * natural))


def test_the_bundled_answers(bundled):
    assert_follows_the_formulas(bundled(LAB).tasks, **BUNDLED)
    key = bundled(LAB).text("key")
    told = ["Newton’s second law", "is the damping ratio", "ζ=1 settles first", "kinetic energy", "a first beat"]
    assert [words for words in told if words not in key] == []


def test_the_handout_names_earlier_results_and_does_not_give_them(bundled):
    handout = bundled(LAB).text("handout")
    assert "Seven questions" in handout
    assert handout.count("found above") == 3
    assert [result for result in ("=16", "9.458", "ω=4 ") if result in handout] == []


@pytest.mark.long
@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_edit(edited, seed):
    draw = random.Random(f"springs {seed}")
    values = {
        "m": draw.choice([1, 1.5, 2]),
        "k": draw.randrange(15, 50),
        "c": draw.choice([3, 5, 12, 25]),
        "F": draw.randrange(1, 9),
        "omega": draw.choice([2, 3.5, 6]),
        "near": draw.choice([1.3, 4.3, 4.9]),
        "release": draw.choice([0.3, 0.6]),
    }
    m, k, c, release = (values[name] for name in ("m", "k", "c", "release"))
    changes = {"spring.m": m, "spring.k": k, "damped.c": c, "driven.F": values["F"], "driven.omega": values["omega"]}
    changes["undamped.omega"] = values["near"]
    changes |= {f"tasks.{key}.conditions": f"y(0) = {release}, y'(0) = 0" for key in ("dampers", "energy", "design")}
    built = edited(LAB, changes)
    assert_follows_the_formulas(built.tasks, **values)

    peak_squared = k / m - c**2 / (2 * m**2)
    ends = [released(m, 2 * zeta * math.sqrt(m * k), k, release, END) for zeta in (0.2, 1, 3)]
    has_settled = all(math.hypot(y, velocity * math.sqrt(m / k)) < BAND for y, velocity in ends)
    truths = {
        "The oscillator is underdamped": c**2 < 4 * m * k,
        "settles first": has_settled,
        "too short to show": not has_settled,
        "agrees with the formula’s peak": peak_squared >= 1,
        "lies outside this range": 0 < peak_squared < 1,
        "no peak to compare": peak_squared <= 0,
        "This stronger one": damper_for_the_rebound(m, k, release) > c,
        "This weaker one": damper_for_the_rebound(m, k, release) < c,
        "a first beat": 3 / 5 <= values["near"] / math.sqrt(k / m) <= 5 / 3,
    }
    assert {words: words in built.key for words in truths} == truths, changes


@pytest.mark.long
def test_other_equations_lose_the_stories_that_they_do_not_bear_out(edited):
    changes = {
        "models.scaled.equations": "m*y'' + 2*zeta*c_0*y' + k*y = 0",
        "models.damped.quantities.E.formula": "y'^2 + k*y^2/m",
        "models.undamped.equations": "m*y'' + y' + k*y = F*cos(omega*t)",
        "tasks.beats.start": [0, 0],
    }
    text = edited(LAB, changes).text
    untrue = ["is the damping ratio", "settles first", "kinetic energy", "take the damper away", "a first beat"]
    assert [words for words in untrue if words in text] == []
    assert "Newton’s second law" in text


@pytest.mark.parametrize(
    ("changes", "claim"),
    [
        ({"tasks.curve.parameters": {"c": 5}}, "curve and steady have the same values"),
        ({"tasks.damping.model": "driven"}, "damping has the equation of the model damped"),
    ],
)
def test_a_task_that_leaves_the_text_behind_stops_the_build(tmp_path, changes, claim):
    with pytest.raises(rb.ReportBuilderError, match=claim):
        rb.build(rb.override(rb.load(LAB), changes), tmp_path, editions=["handout"], formats=["html"])


def test_the_class_has_enough_variants_with_whole_frequencies():
    project = rb.load(LAB)
    choices = read_plan(project).choices
    m = project.models["spring"].model.values["m"]
    low, high = project.tasks["design"].settings.range
    suitable = 0
    for values in product(*choices.values()):
        variant = dict(zip(choices, map(float, values), strict=True))
        k, near = variant["spring.k"], variant["undamped.omega"]
        natural = math.sqrt(k / m)
        assert natural.is_integer()
        assert variant["damped.c"] ** 2 < 2 * m * k
        assert low < damper_for_the_rebound(m, k, BUNDLED["release"]) < high
        suitable += near + natural > 8 * abs(near - natural)
    assert suitable >= 60

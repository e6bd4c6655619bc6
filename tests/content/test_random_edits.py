"""Seeded random edits of the bundled projects, whose qualitative sentences are set against NumPy and SciPy.

STORY_ROUNDS sets the number of edits of each part, and STORY_SEED the first seed.
"""

import os
import random

import numpy as np
import pytest
from scipy.integrate import solve_ivp

FIRST_SEED = int(os.environ.get("STORY_SEED", "0"))
each_seed = pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + int(os.environ.get("STORY_ROUNDS", "1"))))
SIZES = np.array([0.5, 1, 2, 7])


def function(text, variables, values):
    """One of this file's own formulas, read by Python and not by the product."""
    return eval(f"lambda {variables}: {text.replace('^', '**')}", {"log": np.log, **values})


def drawn(draw, **ranges):
    return {name: round(draw.uniform(*ends), 2) for name, ends in ranges.items()}


def settings(model, values, **rates):
    changes = {f"{model}.{name}": value for name, value in values.items()}
    return changes | {f"models.{model}.equations.{variable}": rate for variable, rate in rates.items()}


def assert_said_just_if(text, truths, changes):
    assert {words: words in text for words in truths} == {words: bool(truths[words]) for words in truths}, changes


def law(rate):
    """Of a species alone, from its growth per head at a few sizes."""
    per_head = rate(SIZES) / SIZES
    slope, intercept = np.polyfit(SIZES, per_head, 1)
    if not np.allclose(per_head, intercept + slope * SIZES, atol=1e-12):
        return "other"
    if abs(slope) > 1e-10:
        return "logistic" if slope < 0 < intercept else "other"
    if abs(intercept) < 1e-10:
        return "constant"
    return "grows" if intercept > 0 else "decays"


def by_encounters(prey, predator):
    """Whether the prey lose and the predators gain in proportion to their product. Both take (prey, predators)."""
    x, y = np.meshgrid(SIZES, SIZES)
    loss = (prey(x, 0 * y) - prey(x, y)) / (x * y)
    gain = (predator(x, y) - predator(0 * x, y)) / (x * y)
    return all(np.ptp(effect) < 1e-12 < effect.min() for effect in (loss, gain))


def solution(rates, start, span):
    def field(_, state):
        return [rate(*state) for rate in rates]

    return solve_ivp(field, span, start, method="DOP853", rtol=1e-10, atol=1e-14, dense_output=True).sol


def levels(rate, top):
    """The positive equilibria up to `top`, each with whether it is stable."""
    grid = np.linspace(top * 1e-6, top, 40_001)
    rising = rate(grid) > 0
    return [(grid[index], rising[index]) for index in np.flatnonzero(rising[:-1] != rising[1:])]


@each_seed
def test_the_lions(edited, seed):
    draw = random.Random(f"lions {seed}")
    text = draw.choice(["r*(1 - x/L)*x", "r*x - r*x^2/L", "r*x*log(L/x)", "r*(L - x)"])
    values = drawn(draw, r=(0.2, 1), L=(2, 9))
    start, end = draw.choice([0.5, 1, 10]), draw.choice([2, 10, 20])
    method = draw.choice(["euler", "euler", "rk4"])
    changes = settings("lions", values, x=text)
    changes |= {"tasks.lion_euler.starts": [start], "tasks.lion_euler.span.1": end, "tasks.lion_euler.methods": method}
    rate = function(text, "x", values)
    truths = {
        "falls as the territory fills": law(rate) == "logistic",
        "by separation of variables and partial fractions": law(rate) == "logistic",
        "population rises steadily": rate(start) > 0,
        "population falls steadily": rate(start) < 0,
        "Euler’s values begin": method == "euler",
    }
    assert_said_just_if(edited("deer-and-lions", changes).text, truths, changes)


@each_seed
def test_the_deer(edited, seed):
    draw = random.Random(f"deer {seed}")
    usual = "p*x^2/(q + x^2)"
    kills = draw.choice([usual, usual, usual, "p*x/(q + x)", "p*x/4", "p"])
    values = drawn(draw, r=(0.55, 0.75), L=(6, 10), p=(0.9, 1.7), q=(0.7, 1.3))
    low = round(draw.uniform(0.6, 1.4), 2)
    high = round(low + draw.choice([0.05, 0.3, 1]), 2)
    changes = settings("deer", values) | {
        "models.deer.definitions.H(x)": kills,
        "tasks.deer_tipping.range": [low, high],
    }

    def stabilities(p):
        rate = function(f"r*(1 - x/L)*x - {kills}", "x", values | {"p": p})
        return [stable for _, stable in levels(rate, values["L"])]

    now = stabilities(values["p"])
    along = {sum(stabilities(p)) for p in np.linspace(low, high, 120)}
    killed = function(kills, "x", values)
    truths = {
        "a threshold between them": now == [True, False, True],
        "history decides which": now == [True, False, True],
        "one basin of attraction": now == [True],
        "The herd has no positive equilibrium": now == [],
        "never wipes the herd out": killed(1e-9) < values["r"] * 1e-9,
        "can eat only so much": killed(1e9) < 2 * killed(1e6),
        "nearly safe": killed(1e-9) < 1e-12,
        "bistable throughout": kills == usual and along == {2},
        "returns when the change is undone": kills == usual and along == {1},
    }
    assert_said_just_if(edited("deer-and-lions", changes).text, truths, changes)


@pytest.mark.long
@each_seed
def test_predator_and_prey(edited, seed):
    draw = random.Random(f"both {seed}")
    usual = "gamma*x2 - delta*x1*x2"
    text = draw.choice([usual, "x2*(gamma - delta*x1)", "gamma*x2*(1 - x2/6) - delta*x1*x2", f"{usual} - x2^3/9"])
    values = drawn(draw, alpha=(0.8, 2), beta=(0.8, 1.4), gamma=(1.5, 3), delta=(1, 2))
    values["alpha"] *= draw.choice([1, 1, 1, 0])
    changes = settings("lotka_volterra", values, x2=text) | {
        "tasks.lv_plane.starts": [drawn(draw, x1=(1, 3), x2=(1, 3))]
    }
    deer = function(text, "x2, x1", values)
    lions = function("-alpha*x1 + beta*x1*x2", "x2, x1", values)
    unlimited = law(lambda x: deer(x, 0)) == "grows"
    classic = unlimited and law(lambda y: lions(0, y)) == "decays" and by_encounters(deer, lions)

    start = changes["tasks.lv_plane.starts"][0]
    path = solution([deer, lions], [start["x2"], start["x1"]], (0, 200))
    early, late = (np.ptp(path(np.linspace(begin, begin + 30, 5000))[0]) for begin in (0, 170))
    cycles = late > 0.99 * early
    truths = {
        "nothing but lions limits the deer": classic,
        "the deer of (3) would multiply for ever": unlimited,
        "restores the crowding": classic,
        "cycle for ever. From": cycles,
        "Out of phase": cycles,
        "is closed, and has reached": cycles,
    }
    assert_said_just_if(edited("deer-and-lions", changes).text, truths, changes)


@each_seed
def test_crowding_and_a_second_food(edited, seed):
    draw = random.Random(f"crowding {seed}")
    values = drawn(draw, alpha=(1, 2), beta=(0.8, 1.4), gamma=(1.5, 3), delta=(1, 2), kappa=(0.1, 1.1))
    sigma = draw.choice([0.4, 1.2, 3, 8])
    changes = settings("logistic_prey", values) | {"second_food.sigma": sigma}
    alpha, beta, gamma, delta, kappa = values.values()
    deer = function("gamma*(1 - kappa*x2)*x2 - delta*x1*x2", "x1, x2", values)
    fed = function("-alpha*x1 + beta*x1*x2 + sigma*x1/(1 + x1)", "x1, x2", values | {"sigma": sigma})

    x2 = alpha / beta
    x1 = gamma * (1 - kappa * x2) / delta
    eigenvalues = np.linalg.eigvals([[0, beta * x1], [-delta * x2, -gamma * kappa * x2]])
    fed_lions, fed_deer = solution([fed, deer], [0.5, 1], (0, 2000))(2000)
    truths = {
        "the two species coexist": x1 > 0,
        "too few deer to feed the lions": x1 < 0,
        "which they approach in damped oscillations": x1 > 0 and eigenvalues.imag.any(),
        "which they approach without oscillating": x1 > 0 and not eigenvalues.imag.any(),
        "hunt the herd to extinction": fed_deer < 1e-6,
        "would have died out now persist": x1 < 0 and fed_lions > 1e-6,
        "the carrying capacity. The capacity is": kappa != 1,
    }
    assert_said_just_if(edited("deer-and-lions", changes).text, truths, changes)


@each_seed
def test_the_lab(edited, seed):
    draw = random.Random(f"lab {seed}")
    values = drawn(draw, e1=(0.03, 0.08), e2=(0.2, 0.4)) | {"s1": draw.choice([0, 0, 0, 0.00002])}
    start = [draw.randrange(40, 280), draw.randrange(5, 70)]
    step, end = draw.choice([0.1, 0.25, 1]), draw.choice([20, 300, 600])
    method = draw.choice(["euler", "euler", "euler", "rk4"])
    changes = settings("plain", values)
    changes |= {"tasks.steps.starts": [start], "tasks.steps.steps": step, "tasks.steps.span.1": end}
    changes |= {"tasks.steps.methods": method}
    rates = [function(text, "x, y", values) for text in ("e1*x - 0.0005*x*y - s1*x^2", "-e2*y + 0.001*x*y")]

    states = [np.array(start, float)]
    while len(states) <= round(end / step) and abs(states[-1]).max() < 1e100:
        states.append(states[-1] + step * np.array([rate(*states[-1]) for rate in rates]))
    prey = np.array(states)[:, 0]
    booms = prey[1:-1][(prey[1:-1] > prey[:-2]) & (prey[1:-1] > prey[2:])]
    widens = method == "euler" and np.min(states) > 0 and len(booms) > 1 and all(np.diff(booms) > 0)

    built = edited("predator-prey-lab", changes)
    assert widens or "spirals outward" not in built.text, changes
    truths = {
        "Euler": method == "euler",
        "true solution is periodic": values["s1"] == 0,
        "let the prey compete": values["s1"] == 0,
    }
    if np.min(states) > 0 or abs(states[-1]).max() > 1e100:
        truths["its last point means nothing"] = method == "euler" and np.min(states) < 0
    assert_said_just_if(built.text, truths, changes)
    final = built.tasks["adaptive"]["runs"][0]["final"]
    assert list(final.values()) == pytest.approx(solution(rates, start, (0, end))(end), rel=1e-4), changes


@each_seed
def test_the_lecture_notes(edited, seed):
    draw = random.Random(f"notes {seed}")
    usual = "alpha*R - delta*R*W"
    text = draw.choice([usual, "R*(alpha - delta*W)", "alpha*R*(1 - R/5000) - delta*R*W"])
    general = {"alpha": draw.choice([0.03, 0.1, 0, -0.02]), "beta": draw.choice([0.05, 0.2, 0])}
    changes = settings("general", general) | settings("rabbits", drawn(draw, alpha=(0.06, 0.12)), R=text)
    rates = [
        function(text, "R, W", {"alpha": changes["rabbits.alpha"], "delta": 0.001}),
        function("-0.02*W + 0.00002*R*W", "R, W", {}),
    ]

    def cycles(start):
        path = solution(rates, start, (0, 3000))
        early, late = (np.ptp(path(np.linspace(begin, begin + 400, 2000))[0]) for begin in (0, 2600))
        return late > 0.99 * early > 1

    closed = cycles([1000, 40]) and cycles([1000, 60])
    truths = {
        "prey grow exponentially": general["alpha"] > 0,
        "prey decay exponentially": general["alpha"] < 0,
        "predators decay exponentially": general["beta"] > 0,
        "ample food": general["alpha"] > 0 and general["beta"] > 0,
        "closed, so the populations repeat": closed,
        "the wolves starve back to where they began": closed,
    }
    assert_said_just_if(edited("rabbits-and-wolves", changes).text, truths, changes)

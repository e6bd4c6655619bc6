"""A story is told only while it is true. The numbers were computed independently with SciPy."""

import re

import pytest
from pytest import approx
from support import visible

from report_builder.core.errors import CheckFailed

DEER, LAB, NOTES = "deer-and-lions", "predator-prey-lab", "rabbits-and-wolves"
SPIRAL = ["spirals outward", "artefact", "growing spiral", "The reason is geometric"]
LOGISTIC_PREY = "alpha*x*(1 - x/500) - delta*x*y"

EDITS = [
    (LAB, {"tasks.steps.span": [0, 20]}, ["only 19% of one turn"], SPIRAL),
    (LAB, {"tasks.steps.methods": ["rk4"]}, ["Runge–Kutta"], [*SPIRAL, "Euler"]),
    (LAB, {"tasks.steps.steps": [0.5]}, ["negative at t=422.5", "diverges"], [*SPIRAL, "10219", "No conserved"]),
    (LAB, {"tasks.adaptive.span": [0, 50]}, ["from (50,5) on 0≤t≤50"], ["the same problem"]),
    (LAB, {"tasks.steps.starts": [[300, 80]]}, ["agree to rounding"], [*SPIRAL, "does not: it changes"]),
    (LAB, {"crowded.s1": 0}, ["Now take σ1=0"], ["compete", "With crowding", "Crowding among", "fragile"]),
    (LAB, {"crowded.e1": 0.05}, ["ε1=0.05"], ["by taking", "fragile"]),
    (
        DEER,
        {"models.deer.definitions.H(x)": "p"},
        ["From 24 deer the solution reaches zero at t=3.798", "the constant p"],
        ["10258", "No finite limit", "nearly safe", "never wipes", "hard deer are to find"],
    ),
    (DEER, {"tasks.deer_tipping.range": [1.2, 1.4]}, ["bistable throughout", "does not return"], ["is undone"]),
    (DEER, {"tasks.deer_tipping.range": [1.5, 2]}, ["is undone"], ["bistable throughout", "does not return"]),
    (
        DEER,
        {"tasks.deer_tipping.parameter": "q"},
        ["a parameter changes"],
        ["predation eased", "lions were increasing"],
    ),
    (DEER, {"lotka_volterra.alpha": 0}, ["they fill a line"], ["only food", "cycle for ever", "then starve"]),
    (
        DEER,
        {"models.lotka_volterra.equations.x2": "gamma*x2*(1 - x2/9) - delta*x1*x2"},
        ["We study the system"],
        ["nothing but lions", "multiply for ever", "without limit", "restores the crowding", "without crowding"],
    ),
    (DEER, {"logistic_prey.kappa": 1}, ["Missing (0,1/κ)"], ["1/κ=1, not 1"]),
    (
        DEER,
        {"logistic_prey.kappa": 0},
        ["no crowding"],
        ["limits the deer.", "restores the crowding", "Crowding has added", "limited food", "with crowding"],
    ),
    (DEER, {"second_food.sigma": 8}, ["hunt the herd to extinction"], ["100% lower", "lower still"]),
    (DEER, {"second_food.sigma": -0.5}, ["As a modification"], ["other prey adds", "Given a second food"]),
    (
        DEER,
        {"models.lions.equations.x": "r*x - L"},
        ["suppose that it obeys", "when the population dies out"],
        ["territory fills", "partial fractions"],
    ),
    (
        DEER,
        {"tasks.lion_euler.methods": ["rk4"], "tasks.lion_euler.starts": [0.5, 8]},
        ["We start from 6 lions", "We start from 96 lions"],
        ["Euler’s method follows", "Euler’s values"],
    ),
    (NOTES, {"general.beta": 0}, ["they fill a line", "keep their number"], ["decay exponentially", "they decline"]),
    (NOTES, {"tasks.raw_fit.fit_start": False}, ["Hold x(1900)=30 and y(1900)=4 fixed"], ["γ, x(1900)"]),
    (NOTES, {"tasks.raw_fit.loss": "log"}, ["log loss"], ["move by up to", "Alternatively"]),
    (
        NOTES,
        {"models.general.equations.x": LOGISTIC_PREY},
        ["prey grow logistically", "capacity of 500"],
        ["grow exponentially", "ample food", "never run short", "Lotka–Volterra equations"],
    ),
    (
        NOTES,
        {"models.general.equations.x": LOGISTIC_PREY, "models.prey_alone.equations.x": "alpha*x - alpha*x^2/500"},
        ["prey grow logistically", "Solve (1) when there are no predators"],
        ["grow exponentially"],
    ),
]


@pytest.mark.long
@pytest.mark.parametrize(("name", "changes", "true", "false"), EDITS, ids=[",".join(edit[1]) for edit in EDITS])
def test_the_words_follow_an_edit(edited, name, changes, true, false):
    built = edited(name, changes)
    assert [words for words in true if words not in built.text] == []
    assert [words for words in false if words in built.text or words in built.handout] == []


def test_the_same_problem_stays_the_same(edited):
    built = edited(LAB, {"tasks.steps.starts.0.x": 200, "tasks.steps.starts.0.y": 50})
    (run,) = built.tasks["adaptive"]["runs"]
    assert [run["period"], *run["final"].values()] == approx([60.85, 403.04, 34.38], abs=0.005)
    assert "the same problem" in built.handout
    assert "(50,5)" not in built.text


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        (DEER, {"tasks.lv_curves.parameters": {"alpha": 1}}, "model lotka_volterra are also those of lv_curves"),
        (DEER, {"tasks.comparison.models": ["logistic_prey", "lotka_volterra"]}, "in that order"),
        (NOTES, {"models.general.equations.y": "-beta*y^3 + gamma*x*y", "tasks.raw_fit.estimate": "alpha"}, "absent"),
    ],
)
def test_a_claim_stops_the_build_where_no_wording_would_be_true(edited, name, changes, cause):
    with pytest.raises(CheckFailed, match=cause):
        edited(name, changes)


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "needed"),
    [
        (DEER, "On a v-nullcline x1′=0"),
        (DEER, "on an h-nullcline x2′=0"),
        (DEER, "half filled if neutrally stable"),
        (DEER, "Plot the populations against time, from (5,1) and (1,5) for 0≤t≤20"),
        (DEER, "in a table and a figure, from (0.5,1) for 0≤t≤20"),
        (LAB, "Describe it, and give its last point"),
        (NOTES, "estimating α, β, δ, γ, x(1900) and y(1900)"),
        (NOTES, "1901 47.2 6.1"),
        (NOTES, "Sketch the orbits from (R,W)= (1000,40) and (1000,60)"),
    ],
)
def test_the_handout_holds_what_a_student_needs(edited, name, needed):
    assert needed in edited(name, {}).handout


@pytest.mark.parametrize(
    ("name", "question", "asked"),
    [
        (DEER, "A6a", r"0\.8018 \(stable\), in \[0\.8,0\.9\]"),
        (DEER, "A7", r"returns only if p falls below 1\.1258"),
        (DEER, "D", "The first is simple, but"),
        (NOTES, "4", "closed and runs anticlockwise"),
        (NOTES, "6", r"95\.8% for hares"),
    ],
)
def test_the_answer_box_holds_all_that_was_asked(edited, name, question, asked):
    key = edited(name, {}).pages["key"]
    box = key.partition(f"Question {question}</b>")[2].partition(">Answer<")[2].partition("</div>")[0]
    assert re.search(asked, visible(box))


def test_the_letters_of_the_conserved_quantity_are_defined_for_the_rabbits(edited):
    key = edited(NOTES, {}).key
    assert key.index("α=0.08, β=0.02, δ=0.001 and γ=0.00002") < key.index("V(R,W)")

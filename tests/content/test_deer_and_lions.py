"""The right answers, which were computed independently with mpmath and DOP853, and the words that must follow."""

import re

import pytest
from pytest import approx
from support import DEER_ROOTS


@pytest.fixture(scope="module")
def deer(bundled):
    return bundled("deer-and-lions")


def points(task):
    return [(list(p["state"].values()), p["stability"], p["type"]) for p in task["points"]]


@pytest.mark.long
def test_part_a(deer):
    tasks = deer.tasks
    assert tasks["lion_units"]["units"] == {"r": {"years": "-1"}, "L": {"dozens": "1"}}
    assert tasks["lion_solution"]["formulas"] == [["L*x0*exp(r*t)/(L - x0 + x0*exp(r*t))"]]
    runs = tasks["lion_euler"]["runs"]
    assert [(run["start"], run["steps"]) for run in runs] == [({"x": 0.5}, count) for count in (40, 200, 2000)]
    assert [run["max_error"] for run in runs] == approx([0.237259, 0.047895, 0.004785], abs=1e-6)
    assert (tasks["lion_euler"]["best_step"], runs[2]["order"]) == (0.1, approx(1, abs=0.02))
    assert (tasks["deer_class"]["linear"], tasks["deer_class"]["autonomous"]) == (False, True)
    assert (tasks["predation"]["limit"], tasks["predation"]["near_zero"], len(tasks["predation"]["curves"])) == (
        "p",
        "p*x^2/q",
        9,
    )
    expected = zip(DEER_ROOTS, ["unstable", "stable"] * 2, strict=True)
    assert points(tasks["deer_equilibria"]) == [([approx(x, abs=1e-9)], stability, None) for x, stability in expected]
    assert [run["final"]["x"] for run in tasks["deer_basins"]["runs"]] == approx(
        [5.442569, 5.155404, 0.809877, 0.801070], abs=1e-6
    )
    assert [point["value"] for point in tasks["deer_tipping"]["points"]] == approx([1.125834, 1.402128], abs=1e-6)


def test_parts_b_and_c(deer):
    tasks = deer.tasks
    assert points(tasks["lv_equilibria"]) == [
        ([0, 0], "unstable", "saddle"),
        (approx([1.785714, 1.363636]), "neutral", "center"),
    ]
    (run,) = tasks["lv_curves"]["runs"]
    assert [*run["final"].values(), run["period"]] == approx([4.244909, 0.813726, 3.674089], abs=1e-6)
    assert points(tasks["prey_equilibria"]) == [
        ([0, 0], "unstable", "saddle"),
        ([0, 2], "unstable", "saddle"),
        (approx([0.568182, 1.363636]), "stable", "spiral"),
    ]
    assert tasks["prey_equilibria"]["points"][2]["eigenvalues"][0] == approx([-0.852273, 0.683237], abs=1e-6)
    assert [run["period"] for run in tasks["prey_curves"]["runs"]] == [None, None]
    assert all(task["checks"] and all(check["passed"] for check in task["checks"]) for task in tasks.values())


@pytest.mark.parametrize(
    "words",
    [
        "that of r is 1/year", "x(t)=Lx0ertL−x0+x0ert", "1x+1L−x", "begin below the solution", "stay above",
        "(7,7.5) for h=0.5", "(7,7.1) for h=0.1", "(7.02,7.03) for h=0.01", "three positive equilibria",
        "x1=0 and x2=α/β", "x2=0 and x1=γ(1−κx2)/δ", "(0,1/κ)", "γ(β−ακ)/(βδ)",
        "period of 3.2446", "peak 0.5023 years after", "1.1258<p<1.4021", "a true center",
        "24 deer are enough", "damped oscillations", "North Kings Deer Herd",
    ],
)  # fmt: skip
def test_the_report_says(deer, words):
    assert words in deer.text()


@pytest.mark.parametrize(
    "words",
    [
        "Calling it linear", "Giving r in dozens per year", "x=0.5, not 6", "gives 5.7833", "Different time grids",
        "Missing (0,1/κ)", "(1.3636,0.5682) is the point", "1/κ=2, not 0.5", "slanted h-nullcline", "solver drift",
        "Total 100",
    ],
)  # fmt: skip
def test_the_key_warns_of(deer, words):
    assert words in deer.text("key")


@pytest.mark.long
@pytest.mark.parametrize(
    ("changes", "true", "false"),
    [
        (
            {"deer.p": 1.0},
            ["one positive equilibrium, 6.1153", "no threshold", "Every start recovers"],
            ["0.8018", "collapses", "is a threshold", "can hold a herd down"],
        ),
        (
            {"deer.p": 1.6},
            ["one positive equilibrium, 0.4660", "collapses", "lies above that range"],
            ["5.4418", "is a threshold", "start recovers", "has three"],
        ),
        (
            {"logistic_prey.kappa": 0.65},
            ["(0.2029,1.3636), a stable node", "no oscillation"],
            ["stable spiral", "a swing takes"],
        ),
        ({"logistic_prey.kappa": 0.557}, ["a stable spiral"], ["stable node"]),
        ({"logistic_prey.kappa": 0.5571}, ["a stable node"], ["stable spiral"]),
        (
            {"logistic_prey.kappa": 0.8},
            ["lions die out", "(0,1.25), a stable node", "outside the population quadrant"],
            ["species coexist", "stable spiral"],
        ),
        (
            {"tasks.lion_euler.starts": [{"x": "96 lions"}]},
            ["From 96 lions the population falls", "there are no spikes"],
            ["rises steadily", "changes sign in", "A curve dips"],
        ),
        ({"deer.L": 16.3}, ["wider than [0,7]"], ["5.4418"]),
        ({"models.lions.equations.x": "r*x*ln(L/x)"}, ["dxxln(Lx)=rdt"], ["Lx0ert", "1x+1L−x"]),
        (
            {"tasks.lion_euler.starts": [5.4], "deer.q": 9, "lotka_volterra.gamma": 9},
            ["does not change", "outside the plot"],
            ["is a threshold"],
        ),
    ],
)
def test_after_an_edit_the_words_follow(edited, changes, true, false):
    built = edited("deer-and-lions", changes)
    assert [words for words in true if words not in built.text] == []
    assert [words for words in false if words in built.report] == []


@pytest.mark.long
@pytest.mark.parametrize(
    "name",
    [
        "deer-and-lions",
        "deer-and-lions-2019",
        "deer-and-lions-2023",
        "predator-prey-lab",
        "rabbits-and-wolves",
        "springs-and-resonance",
    ],
)
@pytest.mark.parametrize("edition", ["report", "key", "handout"])
def test_no_page_shows_raw_markup_or_raw_values(bundled, faults_of_style, name, edition):
    assert faults_of_style(bundled(name).html(edition)) == []


def test_the_2019_version(bundled):
    built = bundled("deer-and-lions-2019")
    assert [run["steps"] for run in built.tasks["lion_euler"]["runs"]] == [50, 250, 2500]
    limits = [run["limit"]["x"] for run in built.tasks["deer_basins"]["runs"]]
    assert limits == approx([5.441808, 5.441808, 0.801820, 0.801820], abs=1e-6)
    assert all(words in built.text() for words in ("1/day", "x2=a/b", "(0,1/k)", "0≤t≤50"))
    assert not re.search("[αβγδκ]|years", built.text())


def test_the_2023_version(bundled):
    built = bundled("deer-and-lions-2023")
    assert {run["end_time"] for task in built.tasks.values() for run in task.get("runs", [])} == {30}
    assert len(built.tasks["predation"]["curves"]) == 1
    assert len(list(built.out.glob("figures/prey_curves-*"))) == 2

"""What a forcing does to the units and to the methods, and the letters of a standard form."""

import json

from support import visible


def project(*equations, **settings):
    tasks = {}
    for index, text in enumerate(equations):
        parameters = {name: 2 for name in "RCKkw" if name in text}
        tasks[f"e{index}"] = {"kind": "classify", "equations": text.split("; "), "parameters": parameters, **settings}
    return json.dumps({"time": {"symbol": "t", "unit": "s"}, "tasks": tasks})


def circuits(*equations):
    return project(*equations, variables={"q": {"unit": "coulombs"}})


def test_a_source_fixes_no_unit(page):
    sources = ("12", "1", "12*(1 - u(t - 2))", "sin(w*t)", "delta(t - 1)", "3 + 2t")
    equations = [f"R*q' + q/C = {source}" for source in sources] + ["q' = (12 - q/C)/R"]
    text = visible(page(circuits(*equations), edition="key"))
    assert text.count("In every such choice RC has the unit “s”") == len(equations)
    assert "The term 12 is taken to carry the unit of the terms beside it." in text
    assert "to be pure" not in text


def test_the_one_of_a_logistic_factor_is_pure(computed):
    found = computed(circuits("q' = k*q*(1 - q/K) - 3", "q' = k*(1 - q/K)", "R*q' = 12")).values()
    assert [each["units"].get("K") for each in found] == [{"coulombs": "1"}, {"coulombs": "1"}, None]
    assert list(found)[-1]["units"] == {"R": None}


def test_units_that_rest_on_a_pure_factor_say_so(page):
    text = visible(
        page(circuits("2q'' + k*q = 0", "q' = 12/R - q/(R*C)", "R*q' = 1 - q/C", "q'' + k*q = 0"), edition="key")
    )
    # Three of the four, each at a glance and in its answer box.
    assert text.count("any other choice that balances every term is right too") == 2 * 3


def test_steps_and_impulses_rule_out_only_the_methods_that_need_smoothness(computed):
    # Some that apply, and some that do not.
    known = {
        "y' + t*y = u(t - 2)": ({"integrating_factor"}, {"laplace", "separation", "series"}),
        "y' + 2y = delta(t - 2)": ({"integrating_factor", "laplace"}, {"linear_substitution"}),
        "y' + y = u(t - 900)*y^2": ({"bernoulli"}, {"integrating_factor", "separation"}),
        "y' = abs(t - 1)": ({"direct_integration"}, {"series"}),
        "y' = abs(y) + u(t - 1)": (set(), {"integrating_factor"}),
        "y'' + y = u(t - 2)": ({"variation_of_parameters", "laplace"}, {"undetermined_coefficients", "series"}),
        "y'' + u(t - 2)*y = 0": (set(), {"characteristic_roots", "variation_of_parameters"}),
        "x' = y; y' = -x + u(t - 1)": ({"eigenvalues", "variation_of_parameters"}, {"undetermined_coefficients"}),
    }
    for found, (some, others) in zip(computed(project(*known)).values(), known.values(), strict=True):
        assert set(found["methods"]) & (some | others) == some


def test_a_standard_form_avoids_the_letters_of_the_model(page):
    text = visible(page(project("q' + q = t", "p' + p = t", "n' = n - n^2", "N' + N = t"), edition="key"))
    text = "".join(text.split())
    for form in ("q′+p(t)q=g(t)", "p′+a(t)p=q(t)", "n′+p(t)n=q(t)nm", "Mdt+QdN=0"):
        assert form in text

"""Generated sections: their headings, and how they bring in their models."""

import re
from pathlib import Path

from support import visible

RELEASED = Path(__file__).parents[1] / "compatibility" / "release_1"
ONE_MODEL = """
models:
  m: {equations: {x: r*x*(1 - x/K)}, parameters: {r: 1, K: 2}}
tasks:
"""
ARMS = """
models:
  arm1: {equations: {x: -k*x}, parameters: {k: 1}}
  arm2: {equations: {x: -x^3}}
  spare: {equations: {x: 77*x}}
tasks:
  a: {kind: equilibria, model: arm2}
  b: {kind: classify, model: arm2}
  c: {kind: equilibria, model: arm1}
  d: {kind: simulate, model: arm2, starts: [1], span: [0, 1]}
  e: {kind: classify, model: arm1, parameters: {k: 3}}
"""


def headings(html):
    return [re.sub(r"^\d+\s*", "", visible(found)) for found in re.findall(r"<h1 id=.*?</h1>", html, re.DOTALL)]


def simulations(*settings):
    return ONE_MODEL + "".join(f"  t{index}: {{kind: simulate, {text}}}\n" for index, text in enumerate(settings))


def test_each_model_is_stated_where_it_is_first_used_and_never_by_its_key(page):
    html = page(ARMS, edition="handout")
    text = visible(html)
    assert "arm" not in text
    assert "77" not in text
    assert headings(html)[:3] == [
        "Model 1: Equilibria and their stability",
        "Model 1: Classification",
        "Model 2: Equilibria and their stability",
    ]
    assert text.count("The equation is") == 2
    assert "We continue with equation (1)." in text
    assert "We return to equation (1)." in text
    assert "We return to equation (2), now with k=3." in text


def test_a_changed_parameter_is_said_and_so_is_its_return(page):
    tasks = "  a: {kind: equilibria, parameters: {r: 5}}\n  b: {kind: classify}\n  c: {kind: closed_form}\n"
    text = visible(page(ONE_MODEL + tasks, edition="handout"))
    assert re.findall(r"Here we take (.*?), and keep the other parameters", text) == ["r=5", "r=1"]


def test_a_comparison_states_its_models_with_the_values_that_it_uses(page):
    yaml = """
models:
  slow: {equations: {x: -k*x}, parameters: {k: 1}}
  fast: {equations: {x: -2*k*x}, parameters: {k: 1}}
tasks:
  a: {kind: equilibria, model: slow}
  b: {kind: compare, models: [slow, fast], start: [1], span: [0, 1], parameters: {k: 4}}
"""
    text = visible(page(yaml, edition="handout"))
    assert "Slow. This is equation (1), now with k=4." in text
    assert re.search(r"Fast\. The equation is .*? with k=4\.", text)


def test_headings_of_one_kind_name_what_differs(page):
    def of(*settings):
        return headings(page(simulations(*settings), edition="handout"))[1:]

    same = "starts: [1], span: [0, 1]"
    assert of(same, same + ", parameters: {K: 3}") == ["Numerical solution for K=2", "Numerical solution for K=3"]
    assert of(same, "starts: [3], span: [0, 1]") == ["Numerical solution from x=1", "Numerical solution from x=3"]
    assert of(same, "starts: [1], span: [0, 2]") == ["Numerical solution on 0≤t≤1", "Numerical solution on 0≤t≤2"]
    assert of(same, same) == ["Numerical solution, part 1", "Numerical solution, part 2"]
    general = ONE_MODEL + "  a: {kind: closed_form, span: [1, 2]}\n  b: {kind: closed_form}\n"
    assert headings(page(general, edition="handout"))[-1] == "Solution in closed form, part 2"
    assert of(same, same + ", title: Again") == ["Numerical solution", "Again"]


def test_a_model_that_the_prose_has_stated_is_referred_to(page):
    text = visible(page(ARMS, "::: background\n{{ common.model(models.arm2) }}\n:::\n", edition="handout"))
    assert text.count("The equation is") == 2
    assert "We return to equation (1)." in text


def test_every_model_is_stated_once_whichever_released_template_a_project_keeps(page):
    for name in ("section.md", "opening.md"):
        kept = {f"templates/{name}": (RELEASED / "templates" / name).read_bytes()}
        assert visible(page(ARMS, files=kept, edition="handout")).count("The equation is") == 3


def test_no_value_is_given_to_a_parameter_that_the_question_varies(page):
    tasks = "  a: {kind: classify, parameters: {r: 5}}\n  b: {kind: bifurcation, parameter: r, range: [1, 2]}\n"
    text = visible(page(ONE_MODEL + tasks + "  c: {kind: equilibria}\n", edition="handout"))
    assert re.findall(r"Here we take (\S*), ", text) == ["r=5", "r=1"]
    assert text.index("r=1, and keep") > text.index("Let r vary")


def test_a_question_gives_its_starts_and_span_as_typed_and_says_when_they_start(page):
    text = visible(page(simulations("starts: [1/3, 0.25], span: [-1, 2*pi]"), edition="handout"))
    assert "on −1≤t≤2π, from x=1/3 and x=0.25 at t=−1." in text


def test_a_caption_puts_no_article_before_a_title_that_takes_none(page):
    def caption(title):
        yaml = ONE_MODEL.replace("m: {", f"m: {{title: {title}, ") + "  a: {kind: classify}\n"
        return re.search(r"The parameters (.*) and their units", visible(page(yaml)))[1]

    assert caption("The logistic model") == "of the logistic model"
    assert caption("Two compartments") == "of “Two compartments”"
    assert caption("Verhulst’s equation") == "of “Verhulst’s equation”"

import json

import jsonschema
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from support import DEER, yaml_for

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.project.files import CONTENT, TEMPLATES, bundled_projects
from report_builder.project.json_schema import json_schema
from report_builder.project.loader import load_project

VALUES = {"r": 0.65, "L": 8.1, "p": 1.2, "q": 1}
BOMB = "a: &a [1,1,1,1,1,1,1,1]\n" + "".join(
    f"{b}: &{b} [{f'*{a}, ' * 9}]\n" for a, b in zip("abcdefgh", "bcdefghi", strict=True)
)


@pytest.mark.parametrize(
    "data",
    [
        *(DEER.replace("deer\n", "deer é\n", 1).encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        DEER.replace("deer\n", "deer é\n", 1).replace("\n", "\r\n").replace(" ", "\xa0").encode(),
        DEER.replace("Harvested deer", "“Harvested deer é”").replace("{x: r", "{x’: r").encode("cp1252"),
        DEER.replace("deer\n", "deer é\n", 1).replace("{x: r", "{dx/dt: r").encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(folder, data):
    project, clean = rb.load(folder(data)), rb.load(folder(DEER))
    assert project.settings.title == "Harvested deer é"
    assert project.models["deer"].model == clean.models["deer"].model


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("1e-3", 0.001),
        (".65", 0.65),
        ("8/3", 8 / 3),
        ("2*pi", 6.283185307179586),
        ("−2", -2),
        ("0,08", 0.08),
        ("010", 10),
        ("1,250,000", 1250000),
    ],
)
def test_numbers(folder, typed, value):
    text = f"models:\n  m:\n    equations: {{x: a}}\n    parameters:\n      a: {typed}\n"
    assert rb.compute(rb.load(folder(text)))["parameters"] == {"m": {"a": pytest.approx(value)}}


def test_yaml_words_are_names_and_commas_inside_parentheses_do_not_split(folder):
    text = "models: {m: {equations: {y: max(n, no) - y, on: min(y, 1, 2)}, parameters: {n: 1, no: 2}}}"
    model = rb.load(folder(text)).models["m"].model
    assert (model.variables, model.values, model.rates[1].args[2].text) == (("y", "on"), {"n": 1, "no": 2}, "2")


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("parameters", "paramters", 6, "Did you mean 'parameters'"),
        ("x/L", "x/K", 5, "Unknown symbol 'K'"),
        ("x/L)", "x/L", 5, "closing"),
        ("[0.5, 0.1]", "[0, 0.1]", 9, "greater than zero"),
        ("r: 0.65", "r: 0,65", 6, "splits a number"),
        ("[0.5, 0.1]", "[0,08]", 9, "splits a number"),
        ("[0.5, 0.1]", "[0,5, 0,1]", 9, "splits a number"),
        ("r: 0.65", "r: '1,000'", 6, "1000 or 1.000"),
        ("r: 0.65", "r: 1:30", 6, "Cannot read"),
        ("  steps:", "  rest:", 9, "duplicate.*line 8"),
        ("kind: euler", "kind: eular", 9, "Did you mean 'euler'"),
        ("model: deer", "model: dear", 8, "Did you mean 'deer'"),
        ("{x: 2}", "{y: 2}", 9, "not one of the model's variables"),
        ("{x: 2}", "{x: 2 lions}", 9, "cannot be converted"),
        ("span: [0, 3], ", "", 9, "'span' is missing"),
        ("[0, 3]", "[3, 0]", 9, "does not increase"),
        ("format: 1", "format: 2", 1, "format 1"),
        ("    parameters", "\tparameters", 6, "tabs"),
        ("q: 1", "q: 1, x: 1", 6, "already"),
        ("{x: r", "{x'': r", 9, "no value for x'"),
        ("L: 8.1", "L: 0", 5, "divides by zero"),
        ("[0.5, 0.1]", "[1e-9]", 9, "limit of 1,000,000"),
        ("Harvested deer", "!!python/object/apply:os.system [id]", 2, "tags"),
        ("Harvested deer", "[" * 40 + "]" * 40, 2, "nested"),
        ("format: 1\n", BOMB, 5, "aliases"),
        ("format: 1", "extends: ../other.yaml", 1, "outside the project"),
        ("format: 1", "extends: report.yaml", 1, "circle"),
        ("format: 1", "prose: /etc/passwd", 1, "outside the project"),
        ("x^2)}", "x^2) + sin(t)}", 8, "not autonomous.*simulate"),
        ("kind: equilibria, model: deer, region", "kind: phase_portrait, model: deer, window", 8, "direction_field"),
    ],
)
def test_bad_input_names_file_line_cause_and_remedy(folder, old, new, line, message):
    with pytest.raises(rb.InputError, match=message) as caught:
        rb.load(folder(DEER.replace(old, new, 1)))
    error = caught.value
    assert (error.place.file[-11:], error.place.line, bool(error.remedy)) == ("report.yaml", line, True)


def test_an_oversized_file_and_a_link_out_of_the_project_are_refused(folder, tmp_path):
    with pytest.raises(rb.InputError, match="limit of 1 MB"):
        rb.load(folder(DEER + "#" * 1_000_000))
    root = folder(DEER)
    (tmp_path / "secret.md").write_text("secret")
    (root / "report.md").symlink_to(tmp_path / "secret.md")
    with pytest.raises(rb.InputError, match="outside the project"):
        rb.load(root)


@pytest.mark.parametrize(("typed", "value"), [("6 lions", 0.5), ("1 lion", 1 / 12), ("2 dozen", 2), ("3", 3)])
def test_counts_are_converted_through_the_unit(folder, typed, value):
    text = yaml_for("x: -x", f"simulate, starts: [{{x: {typed}}}], span: [0, 1]")
    project = rb.load(folder(text.replace("    param", "    variables: {x: {label: lions, unit: dozens}}\n    param")))
    assert project.tasks["a"].settings.starts == [{"x": pytest.approx(value)}]


def test_set_takes_long_and_short_paths_and_lists(folder):
    changes = [
        "deer.p=1.6",
        "models.deer.parameters.q=8/4",
        "tasks.steps.steps=[1, 2]",
        "tasks.steps.span.1=9",
        "title=A: b",
    ]
    project = load_project(folder(DEER), KINDS, changes)
    assert project.models["deer"].model.values == VALUES | {"p": 1.6, "q": 2}
    steps = project.tasks["steps"].settings
    assert (steps.steps, steps.span, project.settings.title) == ([1, 2], (0, 9), "A: b")


@pytest.mark.parametrize(
    "change", ["deer.pp=1", "dear.p=1", "deer.p=abc", "deer.p", "tasks.step.span=[0, 1]", "titel=x", "deer.p="]
)
def test_a_bad_setting_is_refused_and_named(folder, change):
    with pytest.raises(rb.InputError) as caught:
        load_project(folder(DEER), KINDS, [change])
    assert caught.value.place.file == f"--set {change}"


def test_a_file_extends_another_and_null_removes(folder):
    root = folder(
        DEER, files={"short.yaml": "extends: report.yaml\nmodels: {deer: {parameters: {p: 2}}}\ntasks: {steps: null}"}
    )
    project = rb.load(root / "short.yaml")
    assert (project.models["deer"].model.values, list(project.tasks)) == (VALUES | {"p": 2}, ["rest"])


@given(st.integers(0, len(DEER)), st.integers(0, 12), st.text(" \n\t:,{}[]&*!|>'\"#-0.9xe^é“”\x00", max_size=6))
def test_any_damage_gives_a_project_or_a_located_error(folder, start, length, inserted):
    try:
        project = rb.load(folder(DEER[:start] + inserted + DEER[start + length :]))
    except rb.InputError as error:
        assert error.place.line and error.remedy
    else:
        assert project.models


VALUE = st.recursive(
    st.sampled_from([None, "", "x", "1", "deer", "-1"]),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["x", "kind", "like", "1"]), inner, max_size=2)
    ),
    max_leaves=4,
)
PATHS = ["models", "models.deer", "tasks", "tasks.rest", "time", "class", "prose", "authors", "code", "paper"]
PATHS += [f"models.deer.{key}" for key in ("equations", "parameters", "variables", "symbols", "definitions", "like")]
PATHS += [
    f"tasks.steps.{key}" for key in ("kind", "model", "starts", "span", "steps", "methods", "parameters", "tolerance")
]


@given(st.sampled_from(PATHS), VALUE)
def test_a_value_of_any_shape_gives_a_project_or_a_located_error(folder, path, value):
    try:
        project = rb.override(rb.load(folder(DEER)), {path: value})
    except rb.InputError as error:
        assert error.place and error.remedy
    else:
        assert project.models


def test_the_schema_accepts_our_projects_and_rejects_mistakes():
    validator = jsonschema.Draft202012Validator(json.loads(json.dumps(json_schema(KINDS))))
    validator.check_schema(validator.schema)
    for path in [TEMPLATES / "starter.yaml", *(CONTENT / name / "report.yaml" for name in bundled_projects())]:
        validator.validate(yaml.safe_load(path.read_text("utf-8")))
    for old, new in [
        ("parameters", "paramters"),
        ("kind: euler", "kind: eular"),
        ("span:", "spam:"),
        ("span: [0, 3],", ""),
    ]:
        assert not validator.is_valid(yaml.safe_load(DEER.replace(old, new)))

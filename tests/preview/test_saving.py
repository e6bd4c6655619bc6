"""Save changes the characters of a value and no others, and the file then gives the document that was tried."""

import codecs
import os
import shlex
import stat
import unicodedata

import pytest

from report_builder.core.errors import InputError
from report_builder.kinds.registry import KINDS
from report_builder.preview import trial as trials
from report_builder.preview.sliders import rows
from report_builder.preview.trial import Baseline, Trial
from report_builder.project.loader import find_project, load_project

TASKS = "tasks:\n  rest: {kind: equilibria, model: m}\n"
HEAD = "# p: 1.2 at the café\ntitle: 1.2 deer\nmodels:\n  m:\n    equations: {x: p - q*x}\n"
FIRST = HEAD + "    parameters: {p: 1.2, q: 2}\n"
OWN = "tasks:\n  a: {kind: equilibria, equations: x' = p - q*x, parameters: {p: 1.2, q: 2}}\n"


def tried(root, values, *assignments):
    return Trial(Baseline.load(find_project(root), assignments)).choosing(values)


def numbers(project):
    models = {name: described.model.values for name, described in project.models.items()}
    return models, {key: (task.model.values, task.settings) for key, task in project.tasks.items()}


def saved(root, values, *assignments):
    """The file's bytes afterwards. It must load as the project that was tried."""
    trial = tried(root, values, *assignments)
    seen = numbers(trial.project())
    trial.save()
    assert numbers(load_project(root, KINDS, trial.remaining_assignments())) == seen
    return (root / "report.yaml").read_bytes()


def before_and_after(template):
    """The template holds «old→new»."""
    head, rest = template.split("«")
    change, tail = rest.split("»")
    return [head + side + tail for side in change.split("→")]


@pytest.mark.parametrize(
    "parameters",
    [
        " {q: 1.2, p: «1.2→1.6»}  # p: 1.2",
        " {p:   «1.20→1.6»  , q: 1.2,}",
        "\n      q: 1.2\n      # p: 1.2\n      p: «1.2→1.6»   # was 1.2",
        "\n      p:\n        «1.2→1.6»\n      q: 2",
        " {\n      p: «1.2→1.6»,  # 1.2\n      q: 2\n    }",
        ' {"p": "«1.2→1.6»", q: 2}',
        " {p: ' «1.2→1.6» ', q: 2}",
        " {p: “«1.2→1.6»”, q: 2}",
        " {p: «1/3→1.6», q: 2}",
        " {p: «2 * pi→1.6», q: 2}",
        " {p: «max(1, 2)→1.6», q: 2}",
        "\n      p: «1,2→1.6»\n      q: 2",
        "\n      p: «1 +\n        2→1.6»\n      q: 2",
        "\n      p: >-  # 1\n        «1→1.6»\n      q: 2",
        " {p:\u00a0«1.2→1.6», q: 2}",
        " {p: &p1 «1→1.6», q: *p1}",
        " {q: &both 1.2, p: «*both→1.6»}",
        " {<<: {p: 1.2}, q: 2«→, p: 1.6»}",
    ],
)
def test_only_the_value_changes_however_it_is_written(folder, parameters):
    old, new = before_and_after(f"{HEAD}    parameters:{parameters}\n{TASKS}")
    assert saved(folder(old), {"m.p": "1.6"}) == new.encode()


@pytest.mark.parametrize(
    ("rest", "name"),
    [
        ("  n: {like: m«→, parameters: {p: 1.6}»}\n", "n.p"),
        ("  n: {like: m, parameters: {«→p: 1.6»}}\n", "n.p"),
        ("  n:\n    like: m  # the same«→\n    parameters: {p: 1.6}»\n\n  # the end\n", "n.p"),
        ("  n:\n    like: m\n    title: |\n      Next«→\n    parameters: {p: 1.6}»\n", "n.p"),
        ("  n:\n    like: m\n    parameters:\n       q: 3«→\n       p: 1.6»\n", "n.p"),
        ("  n: {equations: {x: p}, parameters: &s {p: «1→1.6»}}\n  o: {equations: {x: -p}, parameters: *s}\n", "o.p"),
        ("  n: &n {equations: {x: p}, parameters: {p: «1→1.6», q: 1}}\n  o: {<<: *n, title: Other}\n", "o.p"),
        ("  v1.2: {equations: {x: α*x}, parameters: {α: «1→1.6»}}\n", "v1.2.α"),
    ],
)
def test_a_value_that_another_model_gives(folder, rest, name):
    old, new = before_and_after(FIRST + rest + TASKS)
    assert saved(folder(old), {name: "1.6"}) == new.encode()


@pytest.mark.parametrize(
    ("yaml", "name"),
    [
        (OWN.replace("1.2", "«1.2→1.6»") + "  b: {like: a}\n", "a.p"),
        (OWN + "  b: {like: a, parameters: {p: «3→1.6»}}\n", "b.p"),
        (FIRST + TASKS + "  low: {like: rest, parameters: {p: «0.5→1.6»}}\n", "low.p"),
        (FIRST + "tasks:\n  m: {kind: equilibria, parameters: {p: «0.5→1.6»}}\n", "tasks.m.parameters.p"),
        (
            FIRST.replace("p: 1.2,", "p: &T «1→1.6»,") + "tasks:\n  a: {kind: simulate, starts: [1], span: [0, *T]}",
            "m.p",
        ),
        (
            "tasks:\n  c:\n    kind: compare\n    start: [1]\n    span: [0, 1]\n"
            "    models: {u: x' = -x, v: {equations: x' = -k*x, parameters: {k: «2→1.6»}}}\n",
            "v.k",
        ),
        ("extends: deer-and-lions  # ours«→\nmodels: {deer: {parameters: {p: 1.6}}}»", "deer.p"),
    ],
)
def test_values_of_tasks_and_of_an_extended_project(folder, yaml, name):
    old, new = before_and_after(yaml)
    root = folder(old)
    assert name in [row.name for row in rows(tried(root, {}).baseline)]
    assert saved(root, {name: "1.6"}) == new.encode()


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encode",
    [
        str.encode,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("cp1252") + b"\x1a",
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("utf-32"),
        lambda text: unicodedata.normalize("NFD", text.replace("deer", "🦌\u200b")).encode(),
    ],
)
def test_the_encoding_and_line_ends_stay(folder, encode, line_end):
    old = FIRST + "  n:\n    like: m  # café\n" + TASKS
    new = old.replace("p: 1.2,", "p: 2/3,").replace("m  # café", "m  # café\n    parameters: {q: -1e-3}")
    old, new = (encode(text.replace("\n", line_end)) for text in (old, new))
    assert saved(folder(old), {"m.p": "2/3", "n.q": "-1e-3"}) == new


@pytest.mark.parametrize(("typed", "written"), [("0,08", '"0,08"'), ("max(1, 2)", '"max(1, 2)"'), ("- 1", '"- 1"')])
def test_a_value_that_yaml_would_misread_is_quoted(folder, typed, written):
    old = FIRST + TASKS
    assert saved(folder(old), {"m.p": typed}) == old.replace("p: 1.2,", f"p: {written},").encode()


@pytest.mark.parametrize("typed", ["", "many", "1}\ntitle: x", "1 # 2", "1/0", "1e999", "tasks.rest.value", "1" * 200])
def test_what_is_no_number_is_refused(folder, typed):
    with pytest.raises(InputError):
        tried(folder(FIRST + TASKS), {"m.p": typed})


def test_a_model_follows_the_one_that_it_is_like_until_it_has_its_own_value(folder):
    root = folder(FIRST + "  n: {like: m}\n" + TASKS)
    assert tried(root, {"m.p": "3"}).texts["n.p"] == "3"
    assert tried(root, {"m.p": "3", "n.p": "1.2"}).values == {"m.p": "3", "n.p": "1.2"}
    assert tried(root, {"n.p": "3"}).choosing({"n.p": "1.20"}).values == {}


def test_a_borrowed_value_is_listed_and_cannot_be_set(folder):
    root = folder(OWN + "  b: {like: a, parameters: {q: tasks.a.equilibria.0.state.x}}\n")
    listed = {row.name: row.slider is not None for row in rows(tried(root, {}).baseline)}
    assert listed == {"a.p": True, "a.q": True, "b.q": False}
    with pytest.raises(InputError, match="no parameter"):
        tried(root, {"b.q": "1"})


def test_a_set_on_the_command_line_is_written_only_once_it_is_moved(folder):
    old = FIRST + TASKS
    root = folder(old)
    assert tried(root, {}, "m.p=5").texts["m.p"] == "5"
    assert tried(root, {"m.p": "1.2"}, "m.p=5").project().models["m"].model.values["p"] == 1.2
    assert tried(root, {"m.p": "6"}, "m.p=5", "m.q=7").remaining_assignments() == ["m.q=7"]
    assert saved(root, {"m.p": "6"}, "m.p=5", "m.q=7") == old.replace("p: 1.2,", "p: 6,").encode()
    with pytest.raises(InputError, match="would overrule"):
        tried(root, {"m.p": "8"}, "models.m.parameters={p: 1, q: 1}").save()


def test_after_an_edit_the_file_wins_where_it_changed_and_other_values_are_kept(folder):
    root = folder(FIRST + TASKS)
    trial = tried(root, {"m.p": "3", "m.q": "4"})
    (root / "report.yaml").write_text(FIRST.replace("q: 2", "q: 9") + TASKS, "utf-8")
    assert trial.over(tried(root, {}).baseline).texts == {"m.p": "3", "m.q": "9"}


def full_disk(root, monkeypatch):
    def fail(handle):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)


@pytest.mark.parametrize(
    ("value", "spoil", "cause"),
    [
        ("3", lambda root, _: (root / "report.yaml").write_text("# edited"), "changed while"),
        ("3", lambda root, _: (root / "report.yaml").unlink(), "changed while"),
        ("3", lambda root, _: (root / "report.yaml").chmod(0o444), "read-only"),
        ("3", full_disk, "No space"),
        ("0", lambda *_: None, "divides by zero"),
        ("π", lambda *_: None, "encoding cannot hold"),
    ],
)
def test_a_refusal_leaves_the_folder_as_it_is(folder, monkeypatch, value, spoil, cause):
    root = folder((FIRST.replace("q*x", "x/q") + TASKS).encode("cp1252"))
    trial = tried(root, {"m.q": value})
    spoil(root, monkeypatch)
    before = {path: path.read_bytes() for path in root.iterdir()}
    with pytest.raises((InputError, OSError), match=cause):
        trial.save()
    assert {path: path.read_bytes() for path in root.iterdir()} == before


def test_permissions_and_a_link_to_the_file_survive(folder):
    root = folder("", files={"real.yaml": FIRST + TASKS})
    (root / "real.yaml").chmod(0o664)
    (root / "report.yaml").unlink()
    (root / "report.yaml").symlink_to("real.yaml")
    assert b"p: 3," in saved(root, {"m.p": "3"})
    assert (root / "report.yaml").is_symlink()
    assert stat.S_IMODE((root / "real.yaml").stat().st_mode) == 0o664


def test_a_bundled_project_gives_options_that_build_the_same(folder, monkeypatch):
    root = folder(FIRST + TASKS + "  low: {like: rest, parameters: {p: 0.5}}\n")
    monkeypatch.setattr(trials, "CONTENT", root.parent.resolve())
    trial = tried(root, {"m.q": "2*(1 + pi)", "low.p": "1/3"}, "title=It's $HOME", "m.q=4")
    words = shlex.split(trial.set_line())
    assert words[::2] == ["--set"] * 3
    assert words[1::2] == ["title=It's $HOME", "m.q=2*(1 + pi)", "tasks.low.parameters.p=1/3"]
    assert numbers(load_project(root, KINDS, words[1::2])) == numbers(trial.project())
    with pytest.raises(InputError, match="never changed"):
        trial.save()


@pytest.mark.parametrize(
    ("value", "ends"),
    [("0.65", (0, 1.3, 0.01)), ("-8", (-16, 0, 0.1)), ("0", (-1, 1, 0.01)), ("3e-9", (0, 6e-9, 1e-10))],
)
def test_a_slider_reaches_from_zero_to_twice_the_value(folder, value, ends):
    slider = rows(tried(folder(FIRST + TASKS), {}, f"m.p={value}").baseline)[0].slider
    assert (slider.low, slider.high, slider.step) == ends

import csv
import json
import math
import re
import shutil
import zipfile
from itertools import islice
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from support import contents, pdf_text, run

import report_builder as rb
from report_builder.classroom.plan import Plan, read_plan
from report_builder.classroom.screening import objection
from report_builder.pipeline.cache import Cache

YAML = """\
title: Fish <&> chips/peas
models: {m: {equations: {x: x(K - x) - h}, parameters: {K: 4, h: 3}}}
tasks: {rest: {kind: equilibria}}
class:
  vary: {m.K: [4, 5, 6], m.h: {from: 1, to: 7, step: 0.5}}
  require: [rest: two positive equilibria]
"""


def build(root, ids, *options, out="out", status=0):
    (root / "roster.csv").write_text("ID,Name\n" + "".join(f"{n},=Student {n}\n" for n in ids))
    done = run("class", ".", "--roster", "roster.csv", "--out", out, *(options or ["--format", "json"]), cwd=root)
    assert done.returncode == status, done.stderr
    return done


def variants(out):
    return {
        key: entry["parameters"]
        for key, entry in json.loads((out / "assignments.json").read_text())["students"].items()
    }


def rows(out):
    return list(csv.DictReader((out / "answers.csv").read_text("utf-8-sig").splitlines()))


def lower_root(capacity, harvest):
    return (capacity - math.sqrt(capacity**2 - 4 * harvest)) / 2


@pytest.mark.long
def test_a_class_set(folder):
    root = folder(YAML)
    build(root, ["007", "008", "../9"], "--export", "moodle", "--export", "canvas", "--duplex")
    out = root / "out"
    assert [name.split("/")[2] for name in contents(out) if name.startswith("students/")] == ["handout.pdf"] * 3
    assert {"key.pdf", "results.json"} <= set(contents(out / "keys/007"))
    assert len(PdfReader(out / "handouts.pdf").pages) == 6
    table = rows(out)
    assert [(row["id"], row["name"]) for row in table[:2]] == [("007", "'=Student 007"), ("008", "'=Student 008")]
    for row in table[:2]:
        answer = lower_root(float(row["m.K"]), float(row["m.h"]))
        assert float(row["rest: equilibrium 1 x"]) == pytest.approx(answer)
        handout, key = (
            pdf_text(out / path) for path in (f"students/{row['id']}/handout.pdf", f"keys/{row['id']}/key.pdf")
        )
        assert f"K={float(row['m.K']):g}" in handout.replace(" ", "") and f"Student {row['id']}" in handout
        assert "unstable" in key and "unstable" not in handout

    def assert_right(text, value, tolerance):
        capacity, harvest = (float(re.search(rf"\\\({name} = ([\d.]+)\\\)", text)[1]) for name in "Kh")
        expected = (
            lower_root(capacity, harvest) if "number 1 of 2" in text else capacity - lower_root(capacity, harvest)
        )
        assert (value, tolerance) == (pytest.approx(expected), pytest.approx(0.005 * expected, rel=0.01))

    questions = ElementTree.parse(out / "moodle.xml").getroot().findall("question")
    assert [question.get("type") for question in questions] == ["category", *["numerical"] * 3] * 2
    assert questions[0].findtext("category/text") == "$course$/top/Fish <&> chips//peas/rest: equilibrium 1 x"
    for question in (q for q in questions if q.get("type") == "numerical"):
        answer = question.find("answer[@fraction='100']")
        assert_right(
            question.findtext("questiontext/text"), float(answer.findtext("text")), float(answer.findtext("tolerance"))
        )

    with zipfile.ZipFile(out / "canvas.zip") as package:
        resource = ElementTree.fromstring(package.read("imsmanifest.xml")).find(
            ".//{*}resource[@type='imsqti_xmlv1p2']"
        )
        quiz = ElementTree.fromstring(package.read(resource.find("{*}file").get("href")))
    groups = quiz.findall(".//{*}section/{*}section")
    assert [(group.findtext(".//{*}selection_number"), len(group.findall("{*}item"))) for group in groups] == [
        ("1", 3)
    ] * 2
    for item in quiz.findall(".//{*}item"):
        exact, low, high = (float(item.findtext(f".//{{*}}{tag}")) for tag in ("varequal", "vargte", "varlte"))
        assert item.findtext(".//{*}fieldentry") == "numerical_question"
        assert_right(item.findtext(".//{*}mattext"), exact, (high - low) / 2)


@pytest.mark.long
def test_variants_are_distinct_valid_and_stable(folder):
    root, ids = folder(YAML), [f"{n:03}" for n in range(20)]
    build(root, ids)
    first = variants(root / "out")
    assert len({tuple(variant.values()) for variant in first.values()}) == 20
    # Two roots exist while K^2 > 4h, and must still do when either parameter moves by 1%.
    assert all((0.99 * float(variant["m.K"])) ** 2 > 4 * float(variant["m.h"]) for variant in first.values())
    build(root, ids[::-1], "--format", "json", "--jobs", "1", out="reversed")
    assert variants(root / "reversed") == first
    build(root, ids, "--format", "json", "--seed", "1", out="seeded")
    assert variants(root / "seeded") != first
    assert "seed 0" in build(root, ids, "--seed", "1", status=2).stderr

    build(root, ["!first", *ids[1:]])
    assert first.items() < variants(root / "out").items()
    assert not (root / "out/keys/000").exists() and len(rows(root / "out")) == 20


def test_the_order_of_draws_is_fixed_by_sha_256():
    # sha256("0\n007\nstart") and sha256("0\n007\nstride"), as coreutils' sha256sum gives them, end in these bytes.
    plan = Plan({"m.a": [str(n) for n in range(256)]}, [], 0, 0, 0)
    assert [variant["m.a"] for _, variant in islice(plan.draws(0, "007"), 2)] == [
        str(0x6E),
        str((0x6E + (0x8D | 1)) % 256),
    ]


def test_a_draw_too_near_a_bifurcation_is_rejected(folder):
    project = rb.load(folder(YAML))
    reasons = [objection(project, read_plan(project), {"m.K": "4", "m.h": h}, Cache()) for h in ("3.5", "3.99", "4.5")]
    assert reasons[0] is None and "within 1.0%" in reasons[1] and "two positive equilibria" in reasons[2]


@pytest.mark.long
@pytest.mark.parametrize(
    ("old", "new", "count", "message"),
    [
        ("two positive", "three positive", 1, "Of 39 draws, 'rest: three positive equilibria' is not met in 39"),
        ("rest: two positive equilibria", "tasks.rest.points | length > 2", 1, "is not met in 39"),
        ("rest: two", "rset: two", 1, "report.yaml:6: There is no task 'rset'"),
        ("m.K:", "m.k:", 1, "report.yaml:5: The model 'm' has no parameter 'k'"),
        ("", "", 40, "only 39 variants for 40 students"),
        ("", "", 35, "No variant is left"),
    ],
)
def test_what_cannot_be_met_is_explained(folder, old, new, count, message):
    root = folder(YAML.replace(old, new))
    assert message in build(root, range(count), status=2).stderr
    assert contents(root / "out") == {}


@pytest.mark.long
def test_a_draw_that_breaks_a_claim_is_redrawn(folder):
    root = folder(YAML, "{{ claim(models.m.value.K > 4) }}")
    build(root, range(8), "--format", "html")
    assert all(variant["m.K"] != "4" for variant in variants(root / "out").values())


@pytest.mark.long
def test_one_failure_spoils_nothing_and_a_rerun_does_only_what_is_missing(folder):
    root = folder(YAML)
    out = root / "out"
    (out / "keys").mkdir(parents=True)
    (out / "keys/2").write_text("in the way")
    assert "For =Student 2 (2)" in build(root, "123", "--format", "html", status=2).stderr
    assert [row["id"] for row in rows(out)] == ["1", "3"]
    (out / "keys/2").unlink()
    untouched = (out / ".records/1.files.json").stat().st_ino
    build(root, "123", "--format", "html")
    assert (out / ".records/1.files.json").stat().st_ino == untouched
    whole = contents(out)
    shutil.rmtree(out / "keys/3")
    build(root, "123", "--format", "html", "--only", "3")
    assert contents(out) == whole and len(rows(out)) == 3


@pytest.mark.long
def test_canvas_asks_for_small_answers_in_a_smaller_unit(folder):
    root = folder(YAML.replace("x(K - x) - h", "1e6x(K - 1e6x) - h"))
    said = build(root, "1", "--format", "json", "--export", "canvas").stdout
    assert "smaller unit: rest: equilibrium 1 x; rest: equilibrium 2 x" in said
    with zipfile.ZipFile(root / "out/canvas.zip") as package:
        item = ElementTree.fromstring(package.read(package.namelist()[1])).find(".//{*}item")
    (row,) = rows(root / "out")
    assert "in units of 1e-6" in item.findtext(".//{*}mattext")
    assert float(item.findtext(".//{*}varequal")) == pytest.approx(lower_root(float(row["m.K"]), float(row["m.h"])))


@pytest.mark.long
def test_deer_and_lions_has_room_for_a_thousand_students(tmp_path):
    project = rb.load("deer-and-lions")
    plan = read_plan(project)
    accepted = [objection(project, plan, next(plan.draws(0, str(n)))[1], Cache(tmp_path)) is None for n in range(12)]
    assert sum(accepted) >= 4 and plan.size > 100_000

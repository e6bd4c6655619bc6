import json
import os
import pickle
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DEER, command, contents, pdf_text, run, yaml_for

import report_builder as rb
from report_builder.kinds.shared.algebra import solve as algebra
from report_builder.kinds.shared.findings import Answer
from report_builder.pipeline import artifacts, cache
from report_builder.pipeline import build as pipeline
from report_builder.pipeline import folder as output_folder

YAML = """\
title: {title}
models: {{m: {{equations: {{x: {rate}}}, parameters: {{r: {r}}}, variables: {{x: {{label: {label}, unit: {unit}}}}}}}}}
tasks:
  rest: {{kind: equilibria}}
  {name}: {{kind: simulate, starts: [{start}], span: [0, 2]}}
  fit: {{kind: fit, data: data.csv, time: t, columns: {{x: x}}, fit_start: false}}
"""
CHOICES = {
    "title": ["A", "B"], "rate": ["r - x", "r - 2x"], "r": [2, 3, -1],
    "label": ["fish", "deer"], "unit": ["dozens", "tons"], "name": ["run", "other"], "start": [1, 2],
    "datum": [1.5, 1.7], "part": ["One", "Two"], "style": [None, "p { color: red }"],
}  # fmt: skip


def forget_what_is_in_memory():
    cache._recent = cache._Recent()


def must_not_run(*arguments):
    pytest.fail("This work was already done.")


def write(root, state):
    (root / "templates").mkdir(parents=True, exist_ok=True)
    (root / "report.yaml").write_text(YAML.format(**state))
    (root / "data.csv").write_text(f"t,x\n0,1\n1,{state['datum']}\n2,1.8\n3,1.9\n")
    (root / "report.md").write_text("# Start\n\n{% include '_part.md' %}")
    (root / "_part.md").write_text(state["part"])
    (root / "templates/screen.css").write_text(state["style"] or "")
    if not state["style"]:
        (root / "templates/screen.css").unlink()
    # Times must play no part: a file restored from a backup can be older than the output.
    for path in root.rglob("*"):
        os.utime(path, (1e9, 1e9))


EDITS = st.sampled_from([(key, value) for key, values in CHOICES.items() for value in values])


@pytest.mark.long
@settings(max_examples=10)
@given(st.lists(EDITS, min_size=2, max_size=4))
def test_after_any_edits_the_output_is_that_of_a_fresh_build(tmp_path_factory, edits):
    root, warm = tmp_path_factory.mktemp("project"), tmp_path_factory.getbasetemp() / "warm"
    state = {key: values[0] for key, values in CHOICES.items()}
    for key, value in edits:
        write(root, state := state | {key: value})
        forget_what_is_in_memory()
        rb.build(rb.load(root), warm, formats=["html"])
    fresh = tmp_path_factory.mktemp("fresh")
    rb.build(rb.load(root), fresh, formats=["html"], cache=False)
    assert contents(warm) == contents(fresh)


@pytest.mark.parametrize("key", ["datum", "part", "style"])
def test_a_change_to_any_file_is_noticed(tmp_path, key):
    state, pages = {name: values[0] for name, values in CHOICES.items()}, []
    for value in (0, 1, 0):
        write(tmp_path / "project", state | {key: CHOICES[key][value]})
        pages.append(rb.build(rb.load(tmp_path / "project"), tmp_path / "out", formats=["html"])[0].read_bytes())
    assert pages[0] == pages[2] != pages[1]


def test_an_unchanged_build_does_no_work_and_a_derivation_survives_new_values(folder, monkeypatch):
    root = folder(yaml_for("x: r x(1 - x/L)", "closed_form", "equilibria", r=1, L=5))
    project = rb.load(root)
    rb.build(project, root / "out", formats=["json"])
    monkeypatch.setattr(algebra, "derive", must_not_run)
    monkeypatch.setattr(algebra, "factor_model", must_not_run)
    built = pipeline.build(rb.override(project, {"m.L": 7}), root / "out", formats=["json"])
    assert built.changes == ["b: equilibrium 2 x 5 -> 7"]
    monkeypatch.setattr(artifacts, "produce", must_not_run)
    assert pipeline.build(rb.override(project, {"m.L": 7}), root / "out", formats=["json"]).up_to_date


def test_new_code_or_libraries_empty_the_cache(tmp_path, monkeypatch):
    store = cache.Cache(tmp_path)
    store.put("key", Answer(name="a", ask="", value=1))
    assert store.get("key", Answer).value == 1
    monkeypatch.setattr(cache, "software", lambda: "another version")
    assert store.get("key", Answer) is None


@pytest.mark.long
def test_the_changes_are_printed(tmp_path):
    arguments = ("build", "deer-and-lions", "--out", tmp_path, "--format", "json")
    assert "Changed" not in run(*arguments).stdout
    printed = run(*arguments, "--set", "deer.p=1.6", "--set", "logistic_prey.kappa=0.65").stdout
    assert "positive equilibria 3 -> 1" in printed and "stable spiral -> stable node" in printed


class Payload:
    def __reduce__(self):
        return pytest.fail, ("the cache ran code",)


@pytest.mark.long
@pytest.mark.parametrize(
    "damage", [lambda data: data[:70], lambda data: data.replace(b"0.8", b"0.9"), lambda _: pickle.dumps(Payload())]
)
def test_a_damaged_cache_is_rebuilt(folder, damage):
    root = folder(DEER)
    rb.build(rb.load(root), root / "out", formats=["html"])
    before = contents(root / "out")
    for path in [*(root / "out/.cache").iterdir(), root / "out/.report-builder.json", root / "out/results.json"]:
        path.write_bytes(damage(path.read_bytes()))
    forget_what_is_in_memory()
    rb.build(rb.load(root), root / "out", formats=["html"])
    assert contents(root / "out") == before


def test_the_cache_keeps_the_entries_last_used_within_its_bound(tmp_path):
    store = cache.Cache(tmp_path)
    (tmp_path / "mine.txt").write_text("mine")
    for number in range(20):
        store.put(number, Answer(name="a" * 10_000, ask="", value=number))
    for path in tmp_path.iterdir():
        os.utime(path, (1e9, 1e9))
    store.get(3, Answer)
    store.trim(55_000)
    assert len(list(tmp_path.iterdir())) == 6 and store.get(3, Answer) and (tmp_path / "mine.txt").exists()


def test_stale_output_is_removed_and_other_files_never_are(folder):
    root = folder(DEER)
    project, out = rb.load(root), root / "out"
    rb.build(project, out, formats=["html"])
    rb.build(project, out, editions=["key"], formats=["html"])
    assert {"report.html", "key.html", "figures/steps-errors.svg"} <= set(contents(out))
    (out / "figures/mine.svg").write_text("mine")
    (out / "code/task_steps.m").write_text("edited by hand")
    manifest = json.loads((out / ".report-builder.json").read_text())
    manifest["files"]["../report.yaml"] = output_folder.digest(DEER.encode())
    (out / ".report-builder.json").write_text(json.dumps(manifest))
    rb.build(rb.override(project, {"tasks.steps": None}), out, formats=["json"])
    assert set(contents(out)) == {"results.json", "figures/mine.svg", "code/task_steps.m"}
    assert (root / "report.yaml").exists()


def test_a_file_that_only_another_edition_reads_still_makes_that_edition_stale(folder):
    root = folder(DEER)
    rb.build(rb.load(root), root / "out", formats=["html"])
    (root / "templates").mkdir()
    (root / "templates/screen.css").write_text("p { color: red }")
    rb.build(rb.load(root), root / "out", editions=["handout"], formats=["pdf"])
    assert set(contents(root / "out")) == {"handout.pdf"}


def test_a_failed_or_interrupted_build_leaves_the_last_output_whole(folder, monkeypatch):
    root = folder(DEER, "{{ claim(models.deer.value.p < 2) }}")
    project = rb.load(root)
    rb.build(project, root / "out", formats=["html"])
    before = contents(root / "out")
    with pytest.raises(rb.CheckFailed):
        rb.build(rb.override(project, {"deer.p": 3}), root / "out", formats=["html"])
    write_bytes, written = type(root).write_bytes, []

    def interrupted(path, data):
        if len(written) == 2:
            raise KeyboardInterrupt
        written.append(write_bytes(path, data))

    monkeypatch.setattr(type(root), "write_bytes", interrupted)
    with pytest.raises(KeyboardInterrupt):
        rb.build(rb.override(project, {"deer.p": 1.6}), root / "out", formats=["html"])
    assert contents(root / "out") == before


@pytest.mark.long
def test_two_builds_at_once_leave_one_consistent_output(folder):
    root = folder(DEER)
    builds = [
        subprocess.Popen(command("build", root, "-q", "--out", root / "out", "--set", f"deer.p={p}"))
        for p in (1.0, 1.6)
    ]
    assert [build.wait() for build in builds] == [0, 0]
    level = {1.0: "6.1153", 1.6: "0.4660"}[
        json.loads((root / "out/results.json").read_text())["parameters"]["deer"]["p"]
    ]
    assert level in (root / "out/report.html").read_text("utf-8") and level in pdf_text(root / "out/report.pdf")


@pytest.mark.long
def test_separate_processes_and_folders_give_identical_bytes(tmp_path, bundled):
    run("init", tmp_path / "a copy", "--from", "deer-and-lions")
    editions = [f"--edition={edition}" for edition in ("handout", "report", "key")]
    done = run(
        "build", "a copy", "--out", "out", "--no-cache", *editions, cwd=tmp_path, PYTHONHASHSEED="7", TZ="Asia/Tokyo"
    )
    assert (done.returncode, done.stderr) == (0, "")
    ours, theirs = contents(tmp_path / "out"), contents(bundled("deer-and-lions").out)
    assert [name for name in ours | theirs if ours.get(name) != theirs.get(name)] == []


def test_today_follows_source_date_epoch(folder, monkeypatch):
    root = folder("date: today\n" + DEER)
    for epoch, date in (("0", "1 January 1970"), ("1700000000", "14 November 2023")):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)
        assert date in rb.build(rb.load(root), root / "out", formats=["html"])[0].read_text("utf-8")

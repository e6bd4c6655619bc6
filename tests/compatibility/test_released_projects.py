"""Project folders and templates that were copied from the first release still build, and say the same."""

import json
import re
import shutil
from pathlib import Path

import pytest
from support import visible

import report_builder as rb

RELEASE = Path(__file__).parent / "release_1"
PROJECTS = sorted(path.name for path in (RELEASE / "projects").iterdir())
EDITIONS = ("report", "key", "handout")
# Loose enough for another processor's last digits, and far tighter than any printed figure.
SAME_NUMBER = {"rel": 1e-6, "abs": 1e-9}


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    """One output folder, so that the builds share their cache."""
    return tmp_path_factory.mktemp("released")


def copy_of(name, tmp_path, templates=()):
    root = shutil.copytree(RELEASE / "projects" / name, tmp_path / name)
    for template in templates:
        target = root / "templates" / template.relative_to(RELEASE / "templates")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(template, target)
    return root


def released_templates(pattern):
    return sorted((RELEASE / "templates").glob(pattern))


def sentences(text):
    """Those before the table of checks, which grows as more is checked."""
    return re.split(r"(?<=[.?]) ", re.split(r"Checks Each|Table \d+\. How the results", text)[0].strip())


def build(root, out):
    """For each edition, its sentences now and in the first release."""
    rb.build(rb.load(root), out, editions=EDITIONS, formats=["html"])
    for edition in EDITIONS:
        now = visible((out / f"{edition}.html").read_text("utf-8"))
        released = (RELEASE / "expected" / root.name / f"{edition}.txt").read_text("utf-8")
        yield sentences(now), sentences(" ".join(released.split()))


def assert_same_results(root, out):
    released = json.loads((RELEASE / "expected" / root.name / "results.json").read_text("utf-8"))
    found = json.loads((out / "results.json").read_text("utf-8"))
    for key, task in released["tasks"].items():
        assert [check for check in task.pop("checks") if check not in found["tasks"][key]["checks"]] == []
    assert_holds(found, released, root.name)


def assert_holds(found, released, path):
    """Fields may be added, but none removed or changed."""
    if isinstance(released, dict):
        for key, value in released.items():
            assert key in found, f"{path}.{key}"
            assert_holds(found[key], value, f"{path}.{key}")
    elif isinstance(released, list):
        assert len(found) == len(released), path
        for index, value in enumerate(released):
            assert_holds(found[index], value, f"{path}.{index}")
    elif isinstance(released, float):
        assert found == pytest.approx(released, **SAME_NUMBER), path
    else:
        assert found == released, path


@pytest.mark.long
@pytest.mark.parametrize("name", PROJECTS)
def test_a_copied_project_gives_the_same_results_and_keeps_its_own_sentences(name, tmp_path, out):
    root = copy_of(name, tmp_path)
    typed = " ".join(word for path in sorted(root.rglob("*.md")) for word in path.read_text("utf-8").split())
    for now, released in build(root, out):
        assert [sentence for sentence in released if sentence in typed and sentence not in " ".join(now)] == []
    assert_same_results(root, out)


@pytest.mark.long
@pytest.mark.parametrize("name", ["deer-and-lions", "predator-prey-lab", "rabbits-and-wolves", "every-kind"])
def test_a_project_that_overrides_every_template_says_just_what_it_said(name, tmp_path, out):
    for now, released in build(copy_of(name, tmp_path, released_templates("**/*.*")), out):
        assert now == released


@pytest.mark.long
@pytest.mark.parametrize("pattern", ["common.md", "tasks/*.md", "code/model.*", "*.html", "section.md"])
def test_released_templates_work_beside_the_bundled_ones(pattern, tmp_path, out):
    root = copy_of("every-kind", tmp_path, released_templates(pattern))
    _, (key, released), _ = build(root, out)
    assert re.findall(r"Question \d+ \(", " ".join(key)) == re.findall(r"Question \d+ \(", " ".join(released))
    assert_same_results(root, out)


def test_every_released_template_path_can_still_be_overridden():
    bundled = Path(__file__).parents[2] / "templates"
    names = [path.relative_to(RELEASE / "templates") for path in released_templates("**/*.*")]
    assert [name for name in names if not (bundled / name).is_file()] == []


def test_an_overridden_sentence_is_used_wherever_it_was(tmp_path, out):
    root = copy_of("every-kind", tmp_path, released_templates("common.md"))
    common = root / "templates/common.md"
    common.write_text(common.read_text("utf-8").replace('else "tends to"', 'else "drifts to"'), "utf-8")
    text = visible(rb.build(rb.load(root), out, formats=["html"])[0].read_text("utf-8"))
    assert "drifts to the equilibrium" in text
    assert "tends to the equilibrium" not in text


def test_every_name_and_filter_that_prose_could_reach_is_still_there(tmp_path, out):
    names = (RELEASE / "expected/names.txt").read_text().splitlines()
    filters = (RELEASE / "expected/filters.txt").read_text().splitlines()
    lines = [f"{{% if {name} is undefined %}}MISSING {name}{{% endif %}}" for name in names]
    lines += [f"{{% if '{name}' is not filter %}}MISSING {name}{{% endif %}}" for name in filters]
    root = copy_of("every-kind", tmp_path)
    (root / "report.md").write_text("\n".join(lines))
    text = visible(rb.build(rb.load(root), out, formats=["html"])[0].read_text("utf-8"))
    assert re.findall(r"MISSING \S+", text) == []


def macros_of(path):
    return set(re.findall(r"\{% macro (\w+)\(", path.read_text("utf-8")))


def test_every_released_part_of_a_kind_is_still_there(tmp_path, out):
    lines = []
    for template in released_templates("tasks/*.md"):
        lines.append(f'{{% import "tasks/{template.name}" as parts %}}')
        for macro in sorted(macros_of(template)):
            lines.append(f"{{% if parts.{macro} is undefined %}}MISSING {template.stem}.{macro}{{% endif %}}")
    root = copy_of("every-kind", tmp_path)
    (root / "report.md").write_text("\n".join(lines))
    text = visible(rb.build(rb.load(root), out, formats=["html"])[0].read_text("utf-8"))
    assert re.findall(r"MISSING \S+", text) == []

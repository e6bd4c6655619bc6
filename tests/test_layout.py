"""The rules of docs/architecture.md that import-linter cannot hold."""

import ast
import re
import shutil
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from support import run, visible

from report_builder.kinds.registry import KINDS
from report_builder.writers import fonts

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "report_builder"
LONGEST_TEMPLATE_LINE = 160


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module


@pytest.mark.parametrize("kind", KINDS)
def test_nothing_outside_its_folder_imports_a_kind(kind):
    outside = [path for path in PACKAGE.rglob("*.py") if not path.is_relative_to(PACKAGE / "kinds" / kind)]
    assert [path for path in outside if f"kinds.{kind}." in path.read_text("utf-8")] == []


def test_nothing_switches_on_the_name_of_a_kind():
    switch = re.compile(r"(task|settings)\.kind *(==|!=|(not )?in\b)")
    files = [*PACKAGE.rglob("*.py"), *(ROOT / "templates").rglob("*.*")]
    assert [path for path in files if switch.search(path.read_text("utf-8"))] == []


@pytest.mark.long
def test_a_new_kind_is_one_folder_and_its_template(tmp_path):
    for folder in ("report_builder", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    kind = shutil.copytree(PACKAGE / "kinds/simulate", tmp_path / "report_builder/kinds/follow")
    for path in kind.glob("*.py"):
        path.write_text(path.read_text("utf-8").replace("kinds.simulate.", "kinds.follow."), "utf-8")
    shutil.copy(ROOT / "templates/tasks/simulate.md", tmp_path / "templates/tasks/follow.md")
    (tmp_path / "decay.yaml").write_text(
        "models: {m: {equations: {x: -x}}}\ntasks: {a: {kind: follow, starts: [1], span: [0, 1]}}"
    )
    done = run("build", "decay.yaml", "--format", "html", "--out", "out", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "0.3679" in visible((tmp_path / "out/report.html").read_text("utf-8"))
    assert '"follow"' in run("schema", cwd=tmp_path).stdout


def test_templates_and_bundled_prose_have_lines_that_a_person_can_read():
    files = [*(ROOT / "templates").rglob("*.*"), *(ROOT / "content").rglob("*.md")]
    too_long = [
        f"{path.relative_to(ROOT)}:{number}"
        for path in files
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1)
        if len(line) > LONGEST_TEMPLATE_LINE
    ]
    assert too_long == []


@pytest.mark.long
def test_every_package_that_we_import_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    tested = extras.pop("test")
    optional = [requirement for extra in extras.values() for requirement in extra]
    assert set(optional) <= set(tested)
    declared = {re.match(r"[\w-]+", requirement)[0] for requirement in project["dependencies"] + optional}
    imported = {module.partition(".")[0] for path in PACKAGE.rglob("*.py") for module in imported_modules(path)}
    # Of some we read only a font.
    imported |= {face.package for face in fonts.BY_URL.values()}
    providers = packages_distributions()
    outside = imported - set(sys.stdlib_module_names) - {"report_builder"}
    assert {providers[module][0].lower().replace("_", "-") for module in outside} == declared


@pytest.mark.long
def test_an_up_to_date_build_loads_no_numerical_library(tmp_path):
    arguments = ("build", "deer-and-lions", "--out", tmp_path, "--format", "json")
    run(*arguments)
    done = run(*arguments, PYTHONPROFILEIMPORTTIME="1")
    assert "Up to date" in done.stdout
    assert not re.search(r"\| +(numpy|scipy|sympy|matplotlib|jinja2)\b", done.stderr)

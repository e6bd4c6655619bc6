"""Every kind's MATLAB script in one Octave process: forwards in an empty workspace, then backwards in a full one."""

import math
import re
import subprocess
from pathlib import Path

import pytest
from support import program

import report_builder as rb
from report_builder.project.files import TEMPLATES
from report_builder.writers.scripts.matlab_files import words_of

PROJECT = Path(__file__).with_name("workspace")
# Drawing is slow, so each of these is replaced by a function that says what it was given.
DRAWING = "plot semilogx semilogy contour quiver figure hold subplot xlabel ylabel legend axis ylim"
STAND_IN = """function {name}(varargin)
numbers = varargin(cellfun(@isnumeric, varargin));
assert(all(cellfun(@isreal, numbers)), 'a complex value reached {name}');
gaps = sum(cellfun(@(values) nnz(isnan(values)), numbers));
total = sum(cellfun(@(values) sum(values(isfinite(values))), numbers));
fprintf('{name} has %d gaps, sum %.12g\\n', gaps, total);
end
"""


@pytest.fixture(scope="module")
def code(tmp_path_factory):
    out = tmp_path_factory.mktemp("workspace")
    rb.build(rb.load(PROJECT), out, editions=["report"], formats=["html"])
    return out / "code"


@pytest.fixture(scope="module")
def output(code, tmp_path_factory):
    """What was printed after each @heading."""
    stand_ins = tmp_path_factory.mktemp("drawing")
    for name in DRAWING.split():
        (stand_ins / f"{name}.m").write_text(STAND_IN.format(name=name))
    (stand_ins / "available_graphics_toolkits.m").write_text("function s = available_graphics_toolkits\ns = {1};\nend")
    scripts = sorted(code.glob("task_*.m"))
    stems = [script.stem for script in scripts]
    words = {word for script in scripts for word in words_of(script.read_text("utf-8"))}
    clutter = sorted(words - {*stems, "end", "function", "if", "else", "for", "while", "break", "continue", "return"})
    lines = [f"addpath('{stand_ins}');"]
    lines += [f"disp('@forwards {stem}'); {stem};" for stem in stems]
    lines += ["disp('@left behind'); disp(numel(setdiff(who, 'ans')));"]
    lines += ["disp('@one step'); fprintf('%g ', onward(4, 0.5), onward(-1, 0.5), onward_(8, 0.5));"]
    lines += [f"{word} = 7;" for word in clutter]
    lines += [f"disp('@backwards {stem}'); {stem};" for stem in reversed(stems)]
    lines += [f"disp('@kept'); disp(isequal(7, {', '.join(clutter)}));"]
    call = [program("octave-cli", "octave"), "--quiet", "--norc", "--eval", "\n".join(lines)]
    done = subprocess.run(call, cwd=code, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-300:] + done.stderr[-1000:]
    return dict(part.split("\n", 1) for part in done.stdout.split("@")[1:])


def numbers(output, task, label):
    lines = re.findall(rf"{label}: (.*?)(?: near .*)?$", output[f"forwards task_{task}"], re.MULTILINE)
    return [float(word) for line in lines for word in line.split()]


def gaps(output, task, drawing):
    return [int(count) for count in re.findall(rf"{drawing} has (\d+) gaps", output[f"forwards task_{task}"])]


def test_the_project_has_every_kind_with_a_script():
    kinds = {path.stem for path in (TEMPLATES / "tasks").glob("*.md")}
    scripted = {kind for kind in kinds if (TEMPLATES / f"code/{kind}.m.jinja").is_file()}
    assert {task.settings.kind for task in rb.load(PROJECT).tasks.values()} == scripted


@pytest.mark.long
def test_a_script_prints_and_draws_the_same_whatever_came_before(output):
    for key in rb.load(PROJECT).tasks:
        assert output[f"forwards task_{key}"] == output[f"backwards task_{key}"] != "", key


def test_the_workspace_is_left_as_it_was(output):
    assert (output["left behind"].strip(), output["kept"].strip()) == ("0", "1")


def test_nothing_complex_is_printed(output):
    assert not re.findall(r".*\di\b.*", "".join(text for name, text in output.items() if "rests" not in name))


def test_a_script_draws_in_a_figure_of_its_own(output):
    for name, text in output.items():
        assert re.findall(r"^(\w+) has", text, re.MULTILINE)[:1] in ([], ["figure"]), name


def test_octave_runs_a_script_once_by_its_path_from_another_folder(code, tmp_path):
    call = [program("octave-cli", "octave"), "--quiet", "--norc", code / "task_rests.m"]
    printed = subprocess.run(call, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert re.findall("equilibrium: (.*)", printed) == ["0 0", "1 2"]


def test_two_step_functions_of_one_name_both_survive(output):
    assert output["one step"].split() == ["3", "NaN", "10"]


def test_what_is_not_real_is_left_out_of_a_plot(output):
    # 20 of the 81 columns have x < 0, and 9 of the 18 rows of 24 arrows have h < 0.
    assert gaps(output, "plane", "contour") == gaps(output, "lines", "contour") == [20 * 81] * 2
    assert gaps(output, "field", "quiver") == [2 * 9 * 24]
    # For x < 0 both roots are imaginary and their product is real, but it is no value of the curve.
    (missing,) = gaps(output, "family", "plot")
    assert missing > 0.7 * 241


def test_steps_stop_where_the_equation_does(output):
    # Steps of 0.6 give 1, 0.4, 0.0205, -0.0654.
    assert "step 0.6: breaks down" in output["forwards task_steps"]
    # Heun's trial point is 1 - 0.8k, which is negative for k = 2.
    assert numbers(output, "varied_steps", "final state") == pytest.approx([1 - 0.2 * (1 + math.sqrt(0.6))])
    assert "breaks down" in output["forwards task_varied_steps"].partition("k = 2")[2]
    assert "breaks down, and is drawn up to 1.8" in output["forwards task_field"]


@pytest.mark.parametrize(
    ("task", "label", "expected"),
    [
        ("drain", "final state", [0]),
        ("growth", "final state", [8]),
        ("outflow", "final state", [0, 1]),
        ("outflow", "lost", [1]),
        ("outflow", "none", [math.nan]),
        ("outflow", "cut", [0.5]),
        ("named", "final state", [math.exp(-1), math.exp(-1) - math.exp(-2)]),
        ("formula", "final state", [8 ** (1 - math.exp(-1))]),
        ("both", "final state", [8 ** (1 - math.exp(-1)), 8 ** (1 - math.exp(-0.5))]),
        ("size", "equilibrium", [8]),
        ("rests", "equilibrium", [0, 0, 1, 2]),
        ("ring", "natural frequency", [2]),
        ("holes", "0.5", [0.75]),
        ("hole", "k", [1]),
    ],
)
def test_the_numbers_are_those_of_the_exact_solutions(output, task, label, expected):
    assert numbers(output, task, label) == pytest.approx(expected, rel=1e-5, abs=1e-6, nan_ok=True)

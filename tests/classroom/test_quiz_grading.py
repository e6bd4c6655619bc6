"""Exported questions, graded by models of the rules in Canvas's and Moodle's sources."""

import io
import random
import re
import zipfile
from decimal import ROUND_HALF_UP, Context, Decimal
from xml.etree import ElementTree

import pytest

from report_builder.classroom import canvas, moodle, quiz
from report_builder.classroom.student_set import Sheet, TaskSheet
from report_builder.kinds.shared.findings import Answer


def pools(values, tolerance):
    answers = [Answer(name="x", ask="x", value=value) for value in values]
    tasks = [TaskSheet(title="T", stem=f"Variant {n}.", answers=[one], verdicts={}) for n, one in enumerate(answers)]
    return quiz.pools([Sheet(tasks={"t": task}) for task in tasks], tolerance)


class CanvasQuestion:
    """The importer keeps value and margin as doubles. The page rounds an entry, and the server compares decimals."""

    def __init__(self, item):
        self.text = item.findtext(".//{*}mattext")
        exact, upper = (Decimal(item.findtext(f".//{{*}}{tag}")) for tag in ("varequal", "varlte"))
        self.exact, self.margin = (Decimal(repr(float(number))) for number in (exact, upper - exact))
        stated = re.search(r"in units of (1e-\d+)", self.text)
        self.unit = float(stated[1]) if stated else 1

    def accepts(self, answer):
        entry = Decimal(answer / self.unit).quantize(Decimal("0.0001"), ROUND_HALF_UP, Context(prec=400))
        return abs(entry - self.exact) <= self.margin


class MoodleQuestion:
    """Doubles throughout, and a tolerance that is widened in its fourteenth digit."""

    def __init__(self, question):
        self.exact, self.margin = (float(question.findtext(f"answer/{tag}")) for tag in ("text", "tolerance"))

    def accepts(self, answer):
        margin = self.margin + 1e-14 * max(self.margin, abs(self.exact), 1e-14)
        return self.exact - margin <= answer <= self.exact + margin


def in_canvas(values, tolerance=0.005):
    with zipfile.ZipFile(io.BytesIO(canvas.canvas_zip("Quiz", pools(values, tolerance)))) as package:
        root = ElementTree.fromstring(package.read(package.namelist()[1]))
    return [CanvasQuestion(item) for item in root.findall(".//{*}item")]


def in_moodle(values, tolerance):
    root = ElementTree.fromstring(moodle.moodle_xml("Quiz", pools(values, tolerance)))
    return [MoodleQuestion(question) for question in root.findall("question[@type='numerical']")]


@pytest.mark.parametrize("imported", [in_canvas, in_moodle])
@pytest.mark.parametrize("tolerance", [1e-300, 1e-9, 1e-4, 0.005, 0.9, 1000])
def test_right_answers_are_accepted_and_wrong_ones_are_not(imported, tolerance):
    chance = random.Random(14)
    alike = [[chance.choice((-1, 1)) * 10 ** (n + chance.random()) for _ in range(3)] for n in range(-12, 13)]
    scattered = [[chance.choice((-1, 1)) * 10 ** chance.uniform(-12, 12) for _ in range(6)] for _ in range(10)]
    for values in [[0.0], *alike, *scattered, *([0.0, *values] for values in alike[::3])]:
        for value, question in zip(values, imported(values, tolerance), strict=True):
            allowed = max(tolerance, 1e-12) * (abs(value) or 1)
            assert question.accepts(value)
            assert not question.accepts(value + 1.2 * allowed)
            assert not question.accepts(value - 1.2 * allowed)
            if value:
                assert question.accepts(value + 0.88 * allowed) and question.accepts(value - 0.88 * allowed)


def test_a_small_answer_is_asked_for_in_thousandths():
    (question,) = in_canvas([0.0041400555])
    assert (question.exact, question.margin) == (Decimal("4.1400555"), Decimal("0.0207"))
    assert r"in units of 1e-3</strong>: multiply it by \(10^{3}\)" in question.text


@pytest.mark.parametrize(
    ("values", "units"),
    [([0.2, 1500, 0], [1, 1, 1]), ([0.004, 0.9, -12, 0], [1e-3] * 4), ([2e-10, 5e8], [1e-9, 1])],
)
def test_a_pool_shares_one_unit_where_it_can(values, units):
    assert [question.unit for question in in_canvas(values)] == units


def test_an_answer_of_zero_does_not_admit_its_small_neighbours():
    zero, _ = in_canvas([0, 2e-6])
    assert zero.accepts(0) and not zero.accepts(2e-6)


def test_no_entry_is_unwieldy_for_the_sake_of_a_shared_unit():
    questions = in_canvas([0.135, 2.0611536e-9, 4.2e-18])
    assert [question.exact for question in questions] == [Decimal("0.135"), Decimal("2.0611536"), Decimal("4.2")]

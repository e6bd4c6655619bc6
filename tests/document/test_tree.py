"""Prose as typed nodes that know where they were written."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DEER

import report_builder as rb
from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.placement import figures_after_mentions
from report_builder.document.plain_text import plain_text
from report_builder.document.sourced import concatenated, written_at
from report_builder.document.templating.prose import Prose
from report_builder.document.tree import compose
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task

BARE = "models: {m: {equations: {x: r x}, parameters: {r: 2}}}"


@pytest.fixture
def tree(folder):
    def build(prose, yaml=BARE, files=None, edition="key"):
        project = rb.load(folder(yaml, prose, files))
        findings = {key: run_task(task, Cache()) for key, task in project.tasks.items()}
        return compose(Prose(project, edition), findings, {})

    return build


def where(node):
    return Path(node.place.file).name, node.place.line


def kinds(blocks):
    return [type(block).__name__ for block in blocks]


def test_every_formula_knows_its_line_through_loops_macros_and_includes(tree):
    prose = """\
{% import "_macros.md" as mine %}
<!-- two
lines -->
# A $a$
{% for n in range(2) %}
- item $b$
  more {{ mine.twice() }} and $e$
{% endfor %}

> $f$
> $g$

| h |
|---|
| $h$ |

{% filter sentence %}$i$
{% endfilter %}
{% include "_part.md" %}
{{ common.model(models.m) | replace("{#eq:model-m}", "") | line }}
"""
    files = {"_macros.md": "\n{% macro twice() %}\n$c$\n$d$\n{% endmacro %}", "_part.md": "\n\n$j$\n"}
    found = [(node.formula.tex, *where(node)) for node in nodes.find_all(tree(prose, files=files).body, nodes.Math)]
    item = [("b", "report.md", 6), ("c", "_macros.md", 3), ("d", "_macros.md", 4), ("e", "report.md", 7)]
    assert found[:14] == [
        ("a", "report.md", 4),
        *item,
        *item,
        ("f", "report.md", 10),
        ("g", "report.md", 11),
        ("h", "report.md", 15),
        ("i", "report.md", 17),
        ("j", "_part.md", 3),
    ]
    assert {place[1:] for place in found[14:]} == {("report.md", 20)}


def test_generated_text_points_to_its_task(tree):
    headings = tree(None, DEER).headings
    assert [where(heading) for heading in headings[:3]] == [("report.yaml", 3), ("report.yaml", 8), ("report.yaml", 9)]


@pytest.mark.parametrize(
    ("prose", "line", "message"),
    [
        ("$\\alpha$ and alpah\n\nalpah $y$\n\n$\\{{ 'alp' ~ 'ah' }}$", 5, "Unknown LaTeX command"),
        ("$$\na = 1 \\\\\nb = \\oops\n$$", 3, "oops"),
        ("# A {#sec:a}\n\n@sec:a\n\n# B {#sec:a}", 5, "used twice"),
        ("`@fig:x`\n\ntext\nsee @fig:x", 4, "label 'fig:x'"),
        ("::: question points=2\nA\n:::\n::: question points=2\nB\n:::\n::: rubric\n- 1: c\n:::", 4, "adds up to 1"),
        ("::: question\nA\n:::\n::: rubric\n- 1: b\n- b\n:::", 6, "needs its points"),
        ("answer\n::: answer\nA\n:::", 2, "no question above"),
        ("$$a$$\n\ntext\nand $$b", 4, "never closed"),
        ("text\n\nmore\n![a](none.png)", 4, "no file"),
    ],
)
def test_an_error_names_the_very_line(tree, prose, line, message):
    with pytest.raises(rb.InputError, match=message) as caught:
        tree(prose)
    assert caught.value.place.line == line


def test_no_markdown_applies_inside_a_formula(tree):
    body = tree("So\n$$\na\n\n- b\n=\nc\n$$\nand $d\n+ e$, the *$n$*th.\n\n| $|x|$ |\n|---|\n").body
    assert kinds(body) == ["Paragraph", "Equation", "Paragraph", "Table"]
    assert [plain_text([block]) for block in body[1:]] == ["a minus b equals c", "and d + e, the nth.", "|x|"]
    assert len(nodes.find_all(body, nodes.Emphasis)) == 1


def test_a_display_in_a_quote_holds_none_of_its_marks(tree):
    (equation,) = nodes.find_all(tree("> $$\n> a = 1\n> $$").body, nodes.Equation)
    assert equation.pieces[0].formula.tex == "a = 1"


def test_a_reference_in_any_fence_is_code(tree):
    (listing,) = tree("~~~\n@fig:x\n~~~").body
    assert listing.text == "@fig:x\n"


def test_numbers_follow_the_reading_order(tree):
    prose = """\
See @sec:late, @eq:b, @tab:t and \\ref{eq:b}.
# One
## Inner
# Aside {.unnumbered}
\\begin{equation} a \\end{equation} $$c$$ $$b$$ {#eq:b}
Table: Caption. {#tab:t}
| a |
|---|
# Late {.appendix #sec:late}
## Later
"""
    document = tree(prose)
    assert [heading.prefix for heading in document.headings] == ["1", "1.1", "", "Appendix A", "A.1"]
    assert plain_text(document.body[:1]) == "See Appendix A, (2), Table 1 and 2."


def test_a_block_that_a_template_prints_is_still_kept_from_the_handout(tree):
    prose = "::: question\nWhy?\n{% include 'more.txt' %}\n:::\n"
    files = {"templates/more.txt": "::: answer\nSECRET\n:::\n"}
    assert "SECRET" in plain_text(tree(prose, files=files).body)
    assert plain_text(tree(prose, files=files, edition="handout").body) == "Why?"


def test_a_figure_floats_from_its_first_mention_but_passes_no_other_figure(tree):
    prose = """\
{% set steps = tasks.steps %}
See {{ steps.figure("errors") }}.

And {{ tasks.rest.figure("rate") }}:
$$ a $$
so.

Unrelated.

{{ show.rate_figure(tasks.rest) }}

More.

{{ show.errors_figure(steps) }}
"""
    placed = figures_after_mentions(tree(prose, DEER).body)
    names = [getattr(block, "name", None) or plain_text([block]) for block in placed[3:8]]
    assert names == ["so.", "rest-rate", "steps-errors", "Unrelated.", "More."]


@given(st.lists(st.text(" ab\n", max_size=4), min_size=1, max_size=5))
def test_each_character_keeps_its_origin_through_joining_and_stripping(pieces):
    text = concatenated(written_at(piece, Place("file", line)) for line, piece in enumerate(pieces)).strip()
    expected = [line for line, piece in enumerate(pieces) for character in piece if not character.isspace()]
    assert text == "".join(pieces).strip()
    assert [text.place_at(at).line for at, character in enumerate(text) if not character.isspace()] == expected

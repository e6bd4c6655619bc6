"""Markdown, LaTeX and HTML as people type them."""

import re
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from pypdf import PdfReader
from sketches import BARE, sketch
from support import DEER, visible

import report_builder as rb
from report_builder.document import nodes
from report_builder.document.plain_text import plain_text
from report_builder.pipeline.typesetting import proofread


def png():
    data = BytesIO()
    Image.new("RGB", (200, 100)).save(data, "PNG")
    return data.getvalue()


FILES = {
    "a.png": png(),
    "b.pdf": b"%PDF-1.4",
    "c.svg": '<svg xmlns="http://www.w3.org/2000/svg"><foreignObject>label</foreignObject></svg>',
}


SET = [
    ("(a) One\n(b) Two", "(a)[One¶](b)[Two¶]"),
    ("Do this:\na) One\nb) Two", "Do this:¶a)[One¶]b)[Two¶]"),
    ("A. One\n\nB. Two", "A.[One¶]B.[Two¶]"),
    ("**(a)** One\n**(b)** Two", "(a)[One¶](b)[Two¶]"),
    ("1. Top\n   (a) One\n   (b) Two\n2. End", "1.[Top¶(a)[One¶](b)[Two¶]]2.[End¶]"),
    ("1. Top\n(a) One\n(b) Two\n2. End", "1.[Top¶(a)[One¶](b)[Two¶]]2.[End¶]"),
    ("1. a. One\n   b. Two", "1.[a.[One¶]b.[Two¶]]"),
    ("Top\n        (a) One\n        (b) Two", "Top¶(a)[One¶](b)[Two¶]"),
    ("(a) One\n(i) x\n(ii) y\n(b) Two", "(a)[One¶(i)[x¶](ii)[y¶]](b)[Two¶]"),
    ("(g) x\n(h) y\n(i) z\n(j) w", "(g)[x¶](h)[y¶](i)[z¶](j)[w¶]"),
    ("(a) One\n\n$$\nf(x,\nb) = 1\n$$\n\n(b) Two\n\nAfter", "(a)[One¶Equation](b)[Two¶]After¶"),
    ("a) One\n\n![A](a.png)\n\nb) Two", "a)[One¶Image[A]¶]b)[Two¶]"),
    ("\\itemsep=1em\\textbf{%\n  a}", "Strong[a]¶"),
    ("> (a) One\n> (b) Two", "Quote[(a)[One¶](b)[Two¶]]"),
    (r"\textbf{a \emph{b}} \underline{c} \texttt{--d\_e}", "Strong[a Emphasis[b]] underline[c] Code[--d_e]¶"),
    (r"{\bf a} {\it b $x$} \textsc{c} \verb|\d|", r"Strong[a] Emphasis[b x] small-caps[c] Code[\d]¶"),
    (r"\noindent Dr.~No, 3--5 --- 50\% \ldots", "Dr.\xa0No, 3–5 — 50% …¶"),
    ("``a $y''$'' and ``b'', `c'", "“a y″” and “b”, ‘c’¶"),
    (r"Poincar\'e, l'H\^opital, Schr{\"o}dinger, Erd\H{o}s", "Poincaré, l’Hôpital, Schrödinger, Erdős¶"),
    ("a \\\\\nb\\\\[2mm] c", "a ↵b↵c¶"),
    ("\\section{A}\\label{s}\nSee \\ref{s}.\n\\newpage", "Heading[A]See 1.¶PageBreak[]"),
    (r"\href{https://example.org}{a} b\footnote{c}", "Link[a] bFootnote[c¶]¶"),
    (
        "Do:\n\\begin{enumerate}\n  \\item a % no\n\n  \\item b\\label{b} \\begin{enumerate}\\item c\\end{enumerate}\n"
        "\\item[*] see \\ref{b}\\end{enumerate} End",
        "Do:¶1.[a¶]2.[b¶(a)[c¶]]*[see 2¶]End¶",
    ),
    (r"\begin{enumerate}[label=\roman*), start=2]\item a\end{enumerate}", "ii)[a¶]"),
    (r"\begin{enumerate}[(A)]\item a\end{enumerate}", "(A)[a¶]"),
    (r"\begin{itemize}\item a\end{itemize}\begin{description}\item[T] b\end{description}", "•[a¶]T[b¶]"),
    (
        r"\begin{center}\begin{tabular}{lr}\hline a & $x$\\ 1\&2 & 3\\\end{tabular}\end{center}",
        "Centred[Table[Cell[a]Cell[x]Cell[1&2]Cell[3]]]",
    ),
    (
        r"\begin{figure}[h]\centering\includegraphics{a}\caption{C}\label{f}\end{figure} \autoref{f}",
        "ImageFigure[Image[C]C]Figure 1¶",
    ),
    ("x<sub>1</sub><br><B>a</B> <u>*b*</u><!-- c -->", "xsubscript[1]↵Strong[a] underline[Emphasis[b]]¶"),
    ('<img src="a.png" alt="A" width="50%"> ~~a~~ H~2~O', "Image[A] strike[a] Hsubscript[2]O¶"),
    ("::: {.callout-tip}\n## Look\na\n:::\nb", "Callout[Look: a¶]b¶"),
    (':::: {.callout-note title="T"}\n::: callout-warning\na\n:::\n::::', "Callout[T: Callout[Warning: a¶]]"),
    ("- a\n\n  ::: hint\n  b\n  :::\n- c", "•[a¶Callout[Hint: b¶]]•[c¶]"),
    (
        "::: tip Look\na\n:::\n:::{note}\nb\n:::\n> [!WARNING]\n> c",
        "Callout[Look: a¶]Callout[Note: b¶]Callout[Warning: c¶]",
    ),
    ("% Quiz\n% Instructor 01\n% May 2026\n\n<font color='red'>a</font>\\index{a}", "a¶"),
    ("::: {#thm-a}\na\n:::\n@thm-a", "Callout[Theorem 1: a¶]Theorem\xa01¶"),
    ('![C](a.png){#fig-a fig-alt="D"}\n\n@fig-a, [-@fig-a]', "ImageFigure[Image[D]C]Figure 1, 1¶"),
    ("::: {#fig-a}\n![](a.png)\n\nC\n:::", "ImageFigure[Image[C]C]"),
    ("| a |\n|---|\n: Key values {#tbl-a}\n\n@tbl-a", "Table[Key valuesCell[a]]Table 1¶"),
    (
        "# A {#sec-a}\n## B {- #sec-b}\n$$x$$ {#eq-a}\n@sec-a @sec-b @eq-a",
        "Heading[A]Heading[B]EquationSection 1 “B” (1)¶",
    ),
    ("a[^n] by^[in line] c[^n]\n\n[^n]: d\n\n    e", "aFootnote[d¶e¶] byFootnote[in line¶] csuperscript[1]¶"),
    ("---\ntitle: '{{ a'\n---\nb", "b¶"),
    (r"$${{ \partial u}\over{2}} + \dfrac{{dy}}{{dx}}$$", "Equation"),
]
# What these meant before any of the above was read.
UNCHANGED = [
    ("A. Lotka wrote it.", "A. Lotka wrote it.¶"),
    ("as in part\n(b) above", "as in part (b) above¶"),
    ("(a) stable, (b) not", "(a) stable, (b) not¶"),
    ("about ~5, y ~ x, 5~10, --strict, a --> b", "about ~5, y ~ x, 5~10, --strict, a --> b¶"),
    (r"C:\\data and D:\small\it, e\^at, \"a word\"", r'C:\data and D:\small\it, e^at, "a word"¶'),
    ("`y'` and ``y''`` and `x' = 1`", "Code[y']" + " and Code[y''] and Code[x' = 1]¶"),
    ("a<b and c>d, x^2+y^2, e^[kt], {x=1}", "a<b and c>d, x^2+y^2, e^[kt], {x=1}¶"),
    ("[see [1] a--b](https://example.org) https://example.org/a--b~c", "Link[see [1] a–b] https://example.org/a--b~c¶"),
    ("```\n(a) \\cite{x}\n(b) <div>\n```", "Code[(a) \\cite{x}\n(b) <div>]"),
    ("1. a\n\n$$x$$\n\n2. b", "1.[a¶]Equation2.[b¶]"),
    ("---\nNote: this\n---", "Rule[]Heading[Note: this]"),
]


@pytest.mark.long
@pytest.mark.parametrize(("prose", "expected"), SET + UNCHANGED)
def test_what_is_typed_is_set(composed, prose, expected):
    document = composed(prose, FILES)
    assert (sketch(document.body), document.warnings) == (expected, [])


def test_all_of_it_is_written_as_a_page(folder):
    # One label may stand only once in a document.
    files = {
        f"{n:02}.md": re.sub(r"(fig|sec|eq|tbl|thm)-", rf"\1-{n}", prose) for n, (prose, _) in enumerate(SET)
    } | FILES
    root = folder(BARE, files=files)
    rb.build(rb.load(root), root / "out", editions=["key"])
    html = (root / "out/key.html").read_text("utf-8")
    printed = " ".join(page.extract_text() for page in PdfReader(root / "out/key.pdf").pages)
    assert all(part in html for part in ('type="a"', "<sub>1</sub>", 'class="callout"', "width:50%", "doc-endnotes"))
    assert all(words in printed for words in ("(a)", "(ii)", "Poincaré", "Theorem", "in line"))


WARNED = [
    (r"see \cite{book}", "no bibliography"),
    ("see [@book]", "no bibliography|citation"),
    (r"\alpha", "between dollars"),
    (r"\begin{wrapfigure}", "not a known environment"),
    (r"\begin{itemize}", "lacks its other end"),
    (r"\textbf{a", "lacks an argument"),
    (r"\item a", "in no list"),
    (r"\href{javascript:a}{b}", "cannot have this address"),
    (r"\includegraphics{none}", "no file"),
    (r"\includegraphics{b}", "is a PDF"),
    ("<div>", "HTML tag <div>"),
    ('<img src="a.png">', "no description"),
    ("![a](a.png){width=wide}", "cannot be used"),
    ("![a](c.svg)", "foreignObject"),
    ("::: {.fancy}\n:::", "div '{.fancy}' is unknown"),
    ("{{< video a >}}", "shortcode"),
    ("a[^none]", "has no text"),
    ("[^spare]: a", "Nothing refers"),
    ("```{exercise}\na\n```", "printed as code"),
    ("+---+---+", "ruled lines"),
    ("% a", "starts with %"),
    ("![a](a.png){#fig-a} ![b](a.png){#fig-a}", "used twice"),
    ("@fig-none", "label 'fig-none'"),
    ("a {#stray}", "printed as it stands"),
    ("```{r}\nplot(x)\n```", "not run"),
    ("\\begin{center}\\oops\\end{center}", "oops"),
]


@pytest.mark.parametrize(("prose", "message"), WARNED)
def test_what_would_print_as_source_is_warned_of_at_its_line(composed, prose, message):
    (warning,) = composed(f"# A\n\n- b\n\nc\n{prose}\n", FILES).warnings
    assert re.search(rf"report.md:6: .*({message})", warning)


def test_a_line_is_known_inside_environments_and_commands(composed):
    (warning,) = composed("\\begin{itemize}\n% a\n\\item b\n\\item \\emph{c\n\\oops}\n\\end{itemize}").warnings
    assert "report.md:5: " in warning


def test_doubled_braces_that_read_as_a_tag_get_a_remedy(composed):
    with pytest.raises(rb.InputError, match="put a space between them"):
        composed(r"$\sqrt{{xy}}$")
    assert composed(r"$\sqrt{ {xy}}$").warnings == []


def test_a_pdf_is_refused_as_an_image_by_name(composed):
    with pytest.raises(rb.InputError, match=r"report.md:1: 'b.pdf' is a PDF.*Convert it to SVG"):
        composed("![a](b.pdf)", FILES)


@pytest.mark.parametrize(
    ("size", "share"),
    [("width=50%", 0.5), ("width=3in", 0.5), ("width=7.62cm", 0.5), ('width="144px"', 0.25), ("height=1in", 1 / 3)],
)
def test_an_image_takes_its_share_of_a_six_inch_line(composed, size, share):
    (image,) = nodes.find_all(composed(f"![a](a.png){{{size}}}", FILES).body, nodes.Image)
    assert image.width == pytest.approx(share)


def test_front_matter_gives_what_the_settings_do_not(folder):
    prose = "---\ntitle: Sheet 3\nauthor:\n  - name: Instructor 01\n  - Instructor 02\ndate: 2026-01-05\nx: !r y\n---\n"
    found = rb.load(folder(BARE, prose)).settings
    assert (found.title, found.authors, found.date) == ("Sheet 3", ["Instructor 01", "Instructor 02"], "2026-01-05")
    assert rb.load(folder("title: Mine\n" + BARE, prose)).settings.title == "Mine"


def test_data_is_never_read_as_commands(composed):
    title = r"(a) \textbf{x} <b>y</b> a~b -- [^1] @fig-z {#l} ``q'' \\"
    document = composed("{{ title }}\n\n\\emph{ {{ title }}}", yaml=f"title: |\n  {title}\n")
    assert ([plain_text([block]) for block in document.body], document.warnings) == ([title, title], [])


def test_a_figure_in_an_answer_is_shown_once_and_no_words_call_up_the_fonts(page):
    prose = "::: question\n/* fonts */\n:::\n::: answer\n{{ show.rate_figure(tasks.rest) }}\n:::\n{{ tasks.steps.id }}"
    html = page(DEER, prose, edition="key")
    assert html.count("<figure") == 1
    assert "/* fonts */" in visible(html) and "base64" not in visible(html)


def test_proofreading_gives_a_warning_once_for_all_editions(folder):
    (warning,) = proofread(rb.load(folder(BARE, r"\cite{a}")), {})
    assert "report.md:1: \\cite" in warning


PIECES = [*(prose for prose, _ in SET[:12] + WARNED), "\n", "\n\n", "> ", "- ", "  ", "{", "}", "[", "]", "`", "\\bf "]
PIECES += ["\\begin{parts}", "\\end{parts}", "\\part", "\\end{itemize}", "[^n]", "[^n]: ", "\\footnote{", "<b>", "</b>"]


@pytest.mark.long
@settings(max_examples=60)
@given(st.lists(st.sampled_from(PIECES), max_size=12))
def test_any_mixture_gives_only_nodes_that_writers_know(composed, pieces):
    try:
        body = composed("a " + "".join(pieces), FILES).body
    except rb.InputError as error:
        assert error.place.line
    else:
        assert all(isinstance(node, getattr(nodes, type(node).__name__, nodes.List)) for node in nodes.walk(body))


def test_every_row_of_a_display_reaches_the_page(page):
    html = page(BARE, "> \\begin{align}\n> a &= 7 \\\\\n> b &= 8 \\tag{T}\n> \\end{align}")
    assert re.search(r"a ?= ?7 ?\(1\) ?b ?= ?8 ?\(T\)", visible(html))

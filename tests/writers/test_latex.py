"""Projects built as LaTeX, and compiled."""

import io
import re
import subprocess

import pytest
from formula_corpus import CORPUS
from pdflatex import compiled
from PIL import Image
from pypdf import PdfReader
from support import DEER, contents, program, run

import report_builder as rb
from report_builder.core.errors import InputError
from report_builder.writers.latex import characters
from report_builder.writers.latex.languages import _NAMES
from report_builder.writers.latex.symbols import SYMBOLS
from report_builder.writers.pdf import system_libraries

BARE = "models: {m: {equations: {x: -x}}}\n"
EDITIONS = ["report", "key", "handout"]
SPECIAL = r"a#b $c% d&e f_g {h} i~j k^l \input{m} n--o <<p>> q,,r [s] t|u"
SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="120" height="60"><rect width="120" height="60" fill="#f0f"/></svg>'
)


@pytest.fixture
def latex(folder):
    """The path of one edition's source."""

    def build(prose, yaml=BARE, files=None, edition="report"):
        root = folder(yaml, prose, files)
        return rb.build(rb.load(root), root / "out", editions=[edition], formats=["tex"])[0]

    return build


def literal(text):
    """Markdown for exactly this text."""
    return re.sub(r"[^\w\s]", lambda match: f"&#{ord(match[0])};", text)


def picture(kind, colour, **options):
    stream = io.BytesIO()
    Image.new("RGB", (120, 60), colour).save(stream, kind, **options)
    return stream.getvalue()


@pytest.fixture(scope="module")
def deer(tmp_path_factory):
    root = tmp_path_factory.mktemp("deer")
    (root / "report.yaml").write_text(DEER + "authors: [Author 01]\ncourse: Math 1\ncode: [matlab]\n")
    rb.build(rb.load(root), root / "out", editions=EDITIONS, formats=["tex", "html"])
    return root


@pytest.mark.long
@pytest.mark.parametrize("edition", EDITIONS)
def test_each_edition_compiles_with_the_numbers_of_the_other_formats(deer, edition):
    result = compiled(deer / f"out/{edition}.tex")
    page = (deer / f"out/{edition}.html").read_text("utf-8")
    captions = re.findall(r"<b>((?:Figure|Table) \d+\.)</b> (\w+)", page)
    assert bool(captions) == (edition != "handout")
    for number, first_word in captions:
        assert f"{number} {first_word}" in result.text
    assert "Harvested deer" in result.text and "Author 01" in result.text
    front = {"report": "Contents", "key": "Answers at a glance", "handout": "Name:"}
    assert [name for name, words in front.items() if words in result.text] == [edition]
    assert ("5.4418" in result.text) == (edition != "handout")


def test_the_source_reads_as_typed(deer):
    source = (deer / "out/key.tex").read_text("utf-8")
    prose = re.sub(r"\\begin\{lstlisting\}.*?\\end\{lstlisting\}", "", source, flags=re.DOTALL)
    assert max(map(len, prose.splitlines())) <= 100
    assert not re.search(r"(Figure|Table|Section)[~ ]\d", prose) and r"Figure~\ref{fig:" in prose
    assert r"\setcounter" not in source
    handout = (deer / "out/handout.tex").read_text("utf-8")
    assert not re.search("graphicx|longtable|listings|answer|rubric", handout)


def test_figures_are_vector_drawings(deer):
    figures = sorted((deer / "out/key-figures").iterdir())
    assert figures
    for figure in figures:
        (page,) = PdfReader(figure).pages
        assert page.mediabox.width == 432 and not page.images
        assert page.get_contents().get_data().count(b" l\n") > 10


@pytest.mark.long
def test_a_second_process_writes_the_same_bytes_and_then_nothing(deer):
    arguments = ["build", deer, "--out", deer / "again", "--format", "tex", "--edition", "key"]
    assert run(*arguments).returncode == 0
    first, second = contents(deer / "out"), contents(deer / "again")
    assert "key.tex" in second and all(first[name] == data for name, data in second.items())
    assert "Up to date" in run(*arguments).stdout
    next((deer / "again/key-figures").iterdir()).unlink()
    assert "Wrote" in run(*arguments).stdout
    assert contents(deer / "again") == second


def test_latex_is_written_only_on_request_and_loads_no_other_writer(folder):
    root = folder(BARE, "Text.")
    assert {path.suffix for path in rb.build(rb.load(root), root / "usual")} == {".pdf", ".html", ".json"}
    done = run("build", root, "--out", root / "out", "--format", "tex", PYTHONPROFILEIMPORTTIME="1", PATH="")
    assert done.returncode == 0
    assert not re.search(r"\| +(weasyprint|pypandoc|report_builder.writers.(html|word))\b", done.stderr)


def test_special_characters_stay_text_everywhere(latex):
    text = literal(SPECIAL)
    prose = (
        f"# {text}\n\n{text}\n\n- {literal('[x]')} {text}\n\n| h | i |\n|---|---|\n| {literal('[y]')} | {text} |\n\n"
    )
    prose += f"one\\\n{literal('[2pt]')} two\\\n{literal('*')} three\n\n`a  b\\c%d#e_f'g^h~`"
    yaml = BARE + "".join(f"{key}: '{SPECIAL}'\n" for key in ("title", "subtitle", "authors", "date"))
    result = compiled(latex(prose, yaml))
    squeezed = result.text.replace(" ", "")
    assert squeezed.count(SPECIAL.replace(" ", "")) == 9
    for words in ("[x]", "[y]", "[2pt] two * three", "b\\c%d#e_f'g^h~"):
        assert words in result.text
    assert PdfReader(result.pdf).metadata.title == SPECIAL


def test_other_alphabets_and_symbols_print(latex):
    words = ["α ≤ β", "−3", "20 °C", "Müller-Łukasz", "Nguyễn Phương", "Дмитрий Щукин", "x ≈ ∞"]
    listed = "\n\n".join(words)
    prose = (
        f"# Über α ≤ Дж ễ\n\n{listed}\n\ne\u0301 CO₂ ℝ⁴ ⅓\n\n$θ × 2 ≥ é + \\text{{é ≤ μ}}^α$\n\n```\ns = 'é ≤ α'\n```"
    )
    result = compiled(latex(prose, BARE + "title: Θ Иван ữ"))
    squeezed = result.text.replace(" ", "")
    assert [word for word in [*words, "é CO2", "θ×2≥é", "s='é≤α'"] if word.replace(" ", "") not in squeezed] == []
    assert PdfReader(result.pdf).metadata.title == "Θ Иван ữ"


def test_every_character_that_is_not_warned_of_compiles(latex):
    codes = [*range(0xA0, 0x500), *range(0x1E00, 0x2800), *range(0xFB00, 0xFB07), *range(0x1D400, 0x1D800)]
    printable = [chr(code) for code in codes if characters.definition(chr(code)) is not None]
    assert set(SYMBOLS) - set(printable) <= set("⩽⩾")
    assert "[U+" not in compiled(latex(" ".join(f"{character}." for character in [*printable, *SYMBOLS]))).text


def test_a_character_without_a_font_is_warned_of_at_its_line(folder):
    root = folder(BARE + "authors: 王", "First.\n\nA name: 李明.")
    done = run("build", ".", "--out", "out", "--format", "tex", "--strict", cwd=root)
    assert done.returncode == 1
    assert re.search(r"report\.md:3: pdflatex has no font for .*U\+674E", " ".join(done.stderr.split()))
    assert re.search(r"report\.yaml:2: pdflatex has no font for .*U\+738B", " ".join(done.stderr.split()))
    assert "A name: [U+674E][U+660E]." in compiled(root / "out/report.tex").text


def test_listings_print_whatever_they_hold(latex):
    listings = ["\\end{verbatim}\n\\end{lstlisting}\n\\end{document} % 'x'", "|@!`?; \\end{lstlisting}", "y" * 200]
    listings.append("total = " + " + ".join(f"term{n}" for n in range(40)))
    prose = "".join(f"{{% raw %}}\n~~~\n{text}\n~~~\n{{% endraw %}}\n\n" for text in listings)
    squeezed = compiled(latex(prose + "The end.")).text.replace(" ", "")
    assert [text for text in [*listings, "The end."] if re.sub(r"\s", "", text) not in squeezed] == []


def test_links_keep_their_addresses(latex):
    addresses = ["https://example.org/a_b/~c?d=1&e=%2Ff#g", "https://example.org/plain_page.html?a=1&b=2"]
    addresses.append("https://example.org/" + "long" * 40)
    prose = f"# [Heading]({addresses[0]})\n\n| a |\n|---|\n| [cell]({addresses[0]}) |\n\n"
    result = compiled(latex(prose + "\n\n".join(f"<{address}>" for address in addresses)))
    links = [note.get_object()["/A"] for page in PdfReader(result.pdf).pages for note in page["/Annots"]]
    assert {link["/URI"] for link in links if "/URI" in link} == set(addresses)
    assert all(address in result.text.replace(" ", "") for address in addresses)


def test_numbers_follow_the_prose_where_the_summary_is_written_last(latex):
    prose = """\
## Before any section

# One {#sec:één}

$$a = 1 \\label{eq:a}$$

# Two {#sec:een}

## Inner {#sec:inner}

::: summary
$$b = 2 \\label{eq:b}$$
:::

$$c = 3 \\label{eq:c}$$

See @sec:één, @sec:een, @sec:inner, @eq:a, @eq:b and @eq:c.
"""
    assert "See Section 1, Section 2, Section 2.1, (1), (2) and (3)." in compiled(latex(prose)).text


@pytest.mark.long
def test_wide_and_long_things_fit_the_page(latex):
    def table(columns, rows, cell):
        return "|" + " h |" * columns + "\n|" + "---|" * columns + "\n" + ("|" + f" {cell} |" * columns + "\n") * rows

    terms = " + ".join(f"{n} x^{{{n}}}" for n in range(1, 40))
    wide = [table(3, 2, "many words " * 12), table(14, 70, "1.234567"), table(2, 90, "row")]
    wide += [f"$$y = {terms}$$", f"$$y = \\frac{{{terms}}}{{2}} \\label{{eq:a}}$$", f"So $\\sqrt{{{terms}}}$."]
    wide += ["Table: Counted. {#tab:a}\n" + table(2, 1, "last"), "word" * 50]
    answer = "\n\n".join(wide[:5]).replace("label{eq:a}", "label{eq:b}")
    prose = "\n\n".join(wide) + f"\n\n::: question\nWhy?\n:::\n\n::: answer\n{answer}\n:::\n"
    result = compiled(latex(prose, edition="key"))
    assert result.text.count("1.234567") == 3 * 14 * 70 and result.text.count("row") == 3 * 2 * 90
    assert result.numbers["tab:a"] == "1"


def test_a_long_display_is_broken_rather_than_shrunk(latex):
    terms = "+".join(f"{n}x^{{-{n}}}" for n in range(2, 30))
    source = latex(f"$$y \\approx {terms}$$").read_text("utf-8")
    assert "\\fit" not in source and source.count("&\\qquad +") >= 2
    display = re.search(r"begin\{align\*\}(.*)\\end\{align", source, re.DOTALL)[1]
    assert re.sub(r"\\\\|\\qquad|[&\s]", "", display) == f"y\\approx{terms}"


def test_a_figure_stays_with_its_question(latex):
    block = "::: question\nAsked {0}.\n:::\n\n::: answer\n![Tall.](tall.svg)\nFigure: Shown {0}.\n:::\n\n"
    tall = SVG.replace('"60"', '"2000"')
    result = compiled(latex("".join(map(block.format, "ABC")), files={"tall.svg": tall}, edition="key"))
    assert re.findall(r"(?:Asked|Shown) \w", result.text) == [
        f"{word} {x}" for x in "ABC" for word in ("Asked", "Shown")
    ]


def test_images_of_every_type_are_printed(latex):
    turned = Image.Exif()
    turned[0x0112] = 6
    files = {
        "a b.png": picture("PNG", "#f00"),
        "b.jpg": picture("JPEG", "#0f0", exif=turned),
        "c.gif": picture("GIF", "#00f"),
        "misnamed.png": picture("JPEG", "#ff0"),
        "d.svg": SVG,
    }
    prose = "\n\n".join(f"See ![100% of it](<{name}>) here." for name in files)
    tex = latex(prose, files=files)
    assert contents(tex.parent) == contents(latex(prose, files=files).parent)
    printed = subprocess.run([program("pdftoppm"), "-r", "96", "-png", compiled(tex).pdf], capture_output=True).stdout
    pure = Image.open(io.BytesIO(printed)).convert("RGB").point(lambda level: 255 * (level > 127))
    areas = {colour: area for area, colour in pure.getcolors()}
    for colour in [(255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0), (255, 0, 255)]:
        assert areas[colour] == pytest.approx(120 * 60, rel=0.06)
    assert Image.open(tex.parent / "report-figures/image-2.jpg").size == (60, 120)


def test_a_wide_image_within_a_paragraph_gets_its_own_line(latex):
    wide = SVG.replace('"120"', '"900"')
    result = compiled(latex("See\n![It.](a.svg)\n![It.](a.svg)\nabove.", files={"a.svg": wide}))
    assert [line.strip() for line in result.pages[0].splitlines() if "See" in line] == ["See"]


@pytest.mark.parametrize("name", ["bad.png", "bad.svg"])
def test_a_damaged_image_is_an_error_at_its_line(latex, name):
    with pytest.raises(InputError, match=r"report\.md:3: .*(image|SVG)"):
        latex(f"Text.\n\n![A picture.]({name})", files={name: b"no picture"})


def test_without_pango_only_an_svg_is_refused(latex, monkeypatch):
    monkeypatch.setattr(system_libraries, "are_present", lambda: False)
    assert latex("![A picture.](a.png)", files={"a.png": picture("PNG", "red")}).exists()
    with pytest.raises(InputError, match="Use a PNG, or install"):
        latex("![A picture.](a.svg)", files={"a.svg": SVG})


def test_paper_and_language_are_the_projects(latex):
    prose = "# Eins\n\nTable: Werte. {#tab:a}\n| a |\n|---|\n| b |\n\nSiehe @tab:a."
    result = compiled(latex(prose, BARE + "paper: a4\nlanguage: de-AT"))
    reader = PdfReader(result.pdf)
    assert round(reader.pages[0].mediabox.width) == 595 and reader.root_object["/Lang"] == "de-AT"
    assert "[german," in result.source and "Table 1. Werte." in result.text
    assert "babel" not in compiled(latex(prose, BARE + "language: zh-Hans")).source


def test_babel_knows_every_language_that_we_name():
    files = sorted({f"babel-{name}.tex" for name in _NAMES.values()})
    found = subprocess.run([program("kpsewhich"), *files], capture_output=True, text=True).stdout
    assert [file for file in files if file not in found] == []


def test_a_project_may_replace_the_frame(latex):
    frame = (
        '{% extends "bundled:latex/report.tex" %}{% block front %}\\[ \\bm{x} \\] Our own ≤ front.\n\n{% endblock %}'
    )
    assert "Our own ≤ front. Text." in compiled(latex("Text.", files={"templates/latex/report.tex": frame})).text


@pytest.mark.long
def test_each_student_gets_a_folder_that_compiles_and_holds_no_answer(folder):
    yaml = """\
models: {m: {equations: {x: x(K - x) - 1}, parameters: {K: 4}}}
tasks: {rest: {kind: equilibria}}
class: {vary: {m.K: [4, 5, 6]}}
"""
    prose = (
        "::: question\nFind them.\n\n![Given.](given.png)\n:::\n\n::: answer\nSECRET\n\n![Hidden.](hidden.png)\n:::\n"
    )
    files = {"given.png": picture("PNG", "red"), "hidden.png": picture("PNG", "blue")}
    root = folder(yaml, prose, files | {"roster.csv": "ID,Name\n01,Student_01 & 5% \\x\n02,Student 02\n"})
    arguments = ["class", ".", "--roster", "roster.csv", "--out", "out", "--format", "tex", "--jobs", "1"]
    assert run(*arguments, cwd=root).returncode == 0
    given = contents(root / "out/students/01")
    assert set(given) == {"handout.tex", "handout-figures/image-1.png"}
    assert given["handout-figures/image-1.png"] == files["given.png"] and b"SECRET" not in given["handout.tex"]
    assert "Prepared for Student_01 & 5% \\x" in compiled(root / "out/students/01/handout.tex").text
    assert "SECRET" in compiled(root / "out/keys/01/key.tex").text

    (root / "roster.csv").write_text("ID,Name\n02,Student 02\n")
    assert run(*arguments, cwd=root).returncode == 0
    assert not (root / "out/students/01").exists()


def test_parts_notes_and_displays_are_written_as_a_person_would(latex):
    prose = """\
::: question
(a) Solve it.[^1] (2 points)
(b) Use $$\\begin{aligned} u' &= w \\\\ w' &= \\begin{cases} 0 & t < 1 \\\\ 1 & t > 1 \\end{cases} \\end{aligned}$$
:::

[^1]: By parts.
"""
    result = compiled(latex(prose, edition="handout"))
    assert "\\begin{enumerate}[(a)]\n\\item (2 points) Solve it.\\footnote{By parts.}" in result.source
    assert "\\begin{align*}\n  u' &= w \\\\\n  w' &= \\begin{cases}\n    0 & t < 1 \\\\\n" in result.source


def test_formulas_bring_the_packages_that_they_need(latex):
    texs = [r"\bm{v}", r"\color{red} x", r"\cancel{x} \cancelto{0}{y}", r"\begin{bmatrix*}[r] 1 \end{bmatrix*}"]
    result = compiled(latex("\n\n".join(f"${tex}$" for tex in texs)))
    assert "mathtools" in result.source and "mathtools" not in latex("$x$").read_text("utf-8")


def test_every_formula_of_the_corpus_compiles(latex):
    displays = "\n\n".join(f"$${tex}$$" for tex in CORPUS)
    assert compiled(latex(f"{{% raw %}}\n{displays}\n{{% endraw %}}\n\nThe end.")).pages[-1].count("The end.") == 1

"""Word files: their structure, what each edition holds, and how LibreOffice shows them."""

import io
import posixpath
import re
import sys

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from support import pdf_text, run
from word_support import PREFIXES, WordFile, as_pdfs, name_of, text_of, value

import report_builder as rb
from report_builder.core.errors import InputError, Place, ReportBuilderError
from report_builder.document import nodes as n
from report_builder.document.formulas.formula import formula
from report_builder.document.numbering import number
from report_builder.document.tree import Document
from report_builder.plotting.canvas import Canvas, Drawing, outline
from report_builder.plotting.raster import as_png
from report_builder.writers.word.writer import write_word

EDITIONS = ("report", "key", "handout")
YAML = """\
title: Decay <b> & "co"
subtitle: A short study
course: Math 2
authors: [Author 01, Author 02]
language: en-GB
paper: a4
models: {m: {equations: {x: -k*x}, parameters: {k: 1}}}
tasks: {run: {kind: simulate, starts: [1], span: [0, 1]}}
"""
PROSE = r"""
::: summary
It decays.
:::

::: background
# The model {#sec:model}

$$x' = -kx$$ {#eq:decay}

![A red square](square.png)

![A blue circle](circle.svg)
:::

::: question A1 points=4
Solve @eq:decay of @sec:model; see [the notes](https://example.org/a?b=1&c=2).
:::

::: answer
It is SECRETANSWER $e^{-kt}$.
:::

::: rubric
- 3: SECRETRUBRIC
- 1: the rest
:::

::: notes
SECRETNOTE
:::

::: solution
## Values

Table: Some values {#tab:values}

| time | value |
|--:|:--|
| 0 | SECRETCELL |

See @tab:values.
:::
"""
CIRCLE = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 80 40"><circle cx="40" cy="20" r="9" fill="blue"/></svg>'
HERE = Place("report.md", 7)
# From the schemas of ECMA-376. LibreOffice forgives another order, and Word does not.
ORDERS = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr shd tabs spacing ind jc outlineLvl rPr",
    "rPr": "lit nor scr sty rStyle rFonts b bCs i iCs caps smallCaps strike noProof color spacing sz u vertAlign lang",
    "tblPr": "tblStyle tblW jc tblInd tblBorders tblLayout tblCellMar tblLook",
    "tcPr": "tcW tcBorders shd vAlign",
    "tbl": "tblPr tblGrid tr",
    "tr": "trPr tc",
    "style": "name basedOn next qFormat pPr rPr tblPr tcPr tblStylePr",
    "lvl": "start numFmt pStyle suff lvlText lvlJc pPr rPr",
    "numbering": "abstractNum num",
    "sectPr": "headerReference footerReference pgSz pgMar titlePg",
    "settings": "updateFields footnotePr compat mathPr",
    "dPr": "begChr sepChr endChr grow",
    "mPr": "baseJc plcHide cGpRule cGp mcs",
}


def square():
    data = io.BytesIO()
    Image.new("RGB", (96, 96), "red").save(data, "PNG")
    return data.getvalue()


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("word")
    for name, text in {"report.yaml": YAML, "report.md": PROSE, "circle.svg": CIRCLE}.items():
        (root / name).write_text(text, "utf-8")
    (root / "square.png").write_bytes(square())
    rb.build(rb.load(root), root / "out", editions=EDITIONS, formats=["docx"])
    (root / "out/nodes.docx").write_bytes(written(root, every_node()))
    return root


@pytest.fixture(scope="module")
def files(root):
    return {name: WordFile((root / f"out/{name}.docx").read_bytes()) for name in (*EDITIONS, "nodes")}


def written(root, body):
    number(body)
    return write_word(Document("key", body=body), rb.load(root), "", drawings=None)


def text(words):
    return [n.Text(HERE, words)]


def line(words, *more):
    return [n.Paragraph(HERE, [*text(words), *more])]


def math(*pieces):
    return [n.Math(HERE, formula(tex, True)) for tex in pieces]


def every_node():
    """Those that PROSE does not make."""
    picture = n.Image(HERE, text("A square in a note"), "image/png", square(), "", width=0.25)
    styles = ("underline", "strike", "small-caps", "subscript", "superscript")
    inlines = [
        *(n.Styled(HERE, text(style), style) for style in styles),
        n.Emphasis(HERE, [n.Strong(HERE, text("both"))]),
        n.LineBreak(HERE, forced=True),
        n.Code(HERE, "a < b"),
        n.Footnote(HERE, line("The note.", picture) + line("Its second paragraph.")),
    ]
    items = [
        n.Item(HERE, line("first part"), points=2.0),
        n.Item(HERE, [n.Equation(HERE, math("y=1"), True)]),
        n.Item(HERE, line("own label"), label=text("(*)")),
    ]
    rows = [
        n.EquationRow(HERE, math("a", "=b+c"), True),
        *line("and so"),
        n.EquationRow(HERE, math("", "=d"), True, tag="7a"),
        n.EquationRow(HERE, math("", "=e"), True, labels=["eq:last"]),
    ]
    return [
        *line("Inlines: ", *inlines),
        n.List(HERE, items, 1, "(a)"),
        n.EquationRows(HERE, rows, "rl"),
        n.Quote(HERE, line("Quoted ", n.Reference(HERE, "eq:last", bare=False))),
        n.Centred(HERE, line("In the middle")),
        n.Callout(HERE, [*line("Before"), n.PageBreak(HERE), *line("After")], text("Hint")),
        n.Gap(HERE, 72),
        n.Rule(HERE),
        n.Listing(HERE, "if a:\n\tb  = 1\n", "python"),
        n.Heading(HERE, text("Details"), 1, "section", starts_appendix=True),
    ]


def test_the_title_block_properties_and_paper_are_the_projects(files):
    key = files["key"]
    shown = [key.paragraphs(style) for style in ("Course", "Title", "Subtitle", "Edition", "Byline")]
    assert shown == [["Math 2"], ['Decay <b> & "co"'], ["A short study"], ["Answer key"], ["Author 01 and Author 02"]]
    assert key.all("dc:title", "docProps/core.xml")[0].text == 'Decay <b> & "co": answer key'
    assert key.values("w:lang", part="word/styles.xml") == ["en-GB"]
    assert key.values("w:pgSz", "w") + key.values("w:pgSz", "h") == ["11906", "16838"]


def test_each_edition_has_its_own_front_matter(files):
    assert files["report"].paragraphs("FrontHeading") == ["Summary of findings", "Contents"]
    assert files["report"].paragraphs("TOC1")[0] == "1\u2002The model"
    assert files["key"].tables("RuledTable")[0][1] == ["A1", "It is SECRETANSWER e−kt.", "4"]
    assert files["handout"].paragraphs("Edition") == ["Two questions, 14 points"]
    assert files["handout"].paragraphs("Student") == ["Name: "]


def test_the_parts_of_a_key_have_named_styles(files):
    key = files["key"]
    assert key.paragraphs("Heading1")[0] == "The model"
    assert key.paragraphs("Question")[0] == "Solve (1) of Section\xa01; see the notes."
    assert key.tables("AnswerBox")[0] == [["AnswerIt is SECRETANSWER e−kt."]]
    assert key.tables("RubricTable")[0] == [
        ["Rubric", "Points"],
        ["SECRETRUBRIC", "3"],
        ["the rest", "1"],
        ["Total", "4"],
    ]
    assert key.paragraphs("Notes")[0] == "SECRETNOTE"
    assert "Table 1. Some values" in key.paragraphs("TableCaption")
    for table in key.all("w:tblStyle[@w:val='RuledTable']/../.."):
        assert table.find("w:tr", PREFIXES).find("w:trPr/w:tblHeader", PREFIXES) is not None


def test_a_handout_holds_no_answer_in_any_part(files):
    assert b"SECRET" in files["key"].parts["word/document.xml"]
    assert [name for name, data in files["handout"].parts.items() if b"SECRET" in data] == []
    assert set(files["handout"].values("wp:docPr", "descr")) == {"A red square", "A blue circle"}
    # The square, the circle and its stand-in; the key has a plot besides.
    assert sum("media/" in name for name in files["handout"].parts) == 3


def test_a_plot_is_a_vector_picture_over_a_sharp_bitmap(files):
    report = files["report"]
    bitmap, vector = (value(part, "embed") for part in report.all("wp:inline")[-1].iter() if value(part, "embed"))
    assert Image.open(io.BytesIO(report.parts[f"word/media/{bitmap}"])).width == 1800
    assert report.parts[f"word/media/{vector}"].startswith(b"<svg")
    assert all(report.values("wp:docPr", "descr"))


def test_a_bitmap_has_the_drawings_colours_dashes_and_clipping():
    canvas = Canvas(20, 20)
    box = outline([("M", [0, 0]), ("L", [20, 0]), ("L", [20, 10]), ("L", [0, 10]), ("Z", [])])
    canvas.path(box, fill=(1, 0, 0), clip=(0, 0, 10, 5))
    canvas.path(outline([("M", [0, 15]), ("L", [20, 15])]), stroke=(0, 0, 1), width=2, dashes=(4, 6))
    pixels = np.asarray(Image.open(io.BytesIO(as_png(Drawing(width=20, height=20, pdf=canvas.pdf()), 144))))
    red, blue, white = [255, 0, 0], [0, 0, 255], [255, 255, 255]
    expected = {(5, 2): red, (15, 2): white, (5, 8): white, (2, 15): blue, (7, 15): white, (12, 15): blue}
    assert {(x, y): pixels[2 * y, 2 * x].tolist() for x, y in expected} == expected


@pytest.mark.parametrize("name", [*EDITIONS, "nodes"])
def test_all_that_is_referred_to_exists(files, name):
    file = files[name]
    bookmarks = file.values("w:bookmarkStart", "name")
    assert len(set(bookmarks)) == len(bookmarks) == len(file.all("w:bookmarkEnd"))
    fields = re.findall(r"REF (\w+)", " ".join(part.text for part in file.all("w:instrText")))
    assert fields
    assert {*fields, *filter(None, file.values("w:hyperlink", "anchor"))} <= set(bookmarks)
    styles = file.values("w:style", "styleId", "word/styles.xml")
    for part in ("document", "footnotes", "styles"):
        for element in file.trees[f"word/{part}.xml"].iter():
            assert name_of(element) not in ("pStyle", "rStyle", "tblStyle", "basedOn") or value(element) in styles
    for part in ("document", "footnotes"):
        links = {link.get("Id"): link for link in file.trees[f"word/_rels/{part}.xml.rels"]}
        for element in file.trees[f"word/{part}.xml"].iter():
            for key in (element.get(f"{{{PREFIXES['r']}}}{kind}") for kind in ("id", "embed")):
                assert (
                    not key
                    or links[key].get("TargetMode")
                    or posixpath.join("word", links[key].get("Target")) in file.parts
                )


@pytest.mark.parametrize("name", [*EDITIONS, "nodes"])
def test_elements_are_in_the_order_that_word_demands(files, name):
    for element in (element for tree in files[name].trees.values() for element in tree.iter()):
        children = [name_of(child) for child in element]
        if order := ORDERS.get(name_of(element)):
            assert children == sorted(children, key=order.split().index)
        assert not {"pPr", "trPr", "tcPr"} & set(children[1:]) or name_of(element) in ("style", "lvl")
        assert name_of(element) != "tc" or children[-1] == "p"


def test_the_nodes_of_fuller_prose_are_all_written(files):
    file = files["nodes"]
    for path in ("w:u", "w:strike", "w:smallCaps", "w:vertAlign[@w:val='subscript']", "w:br[@w:type='page']"):
        assert file.all(path), path
    assert text_of(file.all("w:footnote", "word/footnotes.xml")[-1]) == " The note.Its second paragraph."
    # A quarter of six inches, of which each has 914,400 units.
    assert file.values("wp:extent", "cx", "word/footnotes.xml") == ["1371600"]
    assert file.paragraphs("EquationNumber") == ["(1)", "(2)", "(7a)", "(3)"]
    assert file.paragraphs("Quote") == ["Quoted (3)"]
    assert file.paragraphs("Centered") == ["In the middle"]
    assert file.tables("CalloutBox") == [[["HintBefore"]], [["After"]]]
    assert file.values("w:pStyle[@w:val='WorkSpace']/../w:spacing", "line") == ["1440"]
    assert file.paragraphs("SourceCode") == ["if a:b  = 1"]


def test_a_display_that_is_wider_than_the_page_is_cut_between_its_terms(root):
    terms = "+".join(["abcdef"] * 12)
    lines = WordFile(written(root, [n.Equation(HERE, math(terms), False)])).paragraphs("Equation")
    assert len(lines) == 2
    assert "".join(line.lstrip() for line in lines) == terms
    assert lines[1].lstrip().startswith("+a")


def test_an_unknown_node_is_an_error_at_its_line(root):
    class Novelty(n.Node):
        pass

    for body in ([Novelty(HERE)], line("a", Novelty(HERE))):
        with pytest.raises(ReportBuilderError, match=r"report\.md:7: .*Novelty"):
            written(root, body)


def test_an_image_that_cannot_be_read_is_an_error_at_its_line(root):
    for kind in ("png", "svg+xml"):
        with pytest.raises(InputError, match=r"report\.md:7: This image cannot be read"):
            written(root, line("", n.Image(HERE, text("a"), f"image/{kind}", b"no picture", "")))


def test_text_stays_text(root):
    typed = '</w:t><w:br/> &amp; *a* $x$ ![b](square.png) "c" \x01\x1b\uffff'
    shown = typed[:-3] + "␁␛\ufffd"
    picture = n.Image(HERE, text(typed), "image/png", square(), typed)
    body = [*line(typed), n.Listing(HERE, typed, typed), n.Equation(HERE, math("x"), True, tag=typed)]
    file = WordFile(written(root, [*body, n.Centred(HERE, [n.Link(HERE, [picture], "square.png", typed)])]))
    assert file.paragraphs("BodyText") == file.paragraphs("SourceCode") == file.values("wp:docPr", "title") == [shown]
    assert file.paragraphs("EquationNumber") == [f"({shown})"]
    assert file.all("w:br") == []


def test_the_same_input_gives_the_same_bytes(root, tmp_path):
    arguments = ("--edition", "handout", "--format", "docx", "--out", tmp_path)
    done = run("build", root, *arguments, PYTHONHASHSEED="7", SOURCE_DATE_EPOCH="1000000000", TZ="Asia/Tokyo")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "handout.docx").read_bytes() == (root / "out/handout.docx").read_bytes()


def test_without_the_extra_the_error_names_the_command_and_the_rest_is_written(root, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)
    with pytest.raises(InputError, match="pip install pypandoc-binary"):
        rb.build(rb.load(root), tmp_path, editions=["handout"], formats=["docx", "html"])
    assert [path.name for path in tmp_path.glob("handout.*")] == ["handout.html"]


def test_without_the_extra_no_work_is_done_for_word_alone(root, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)
    with pytest.raises(InputError, match="pip install pypandoc-binary"):
        rb.build(rb.load(root), tmp_path / "out", formats=["docx"])
    assert not (tmp_path / "out/results.json").exists()


@pytest.mark.long
def test_a_class_set_names_each_student_and_gives_them_no_answer(folder, tmp_path):
    yaml = "models: {m: {equations: {x: -k*x}, parameters: {k: 1}}}\ntasks: {rest: {kind: equilibria}}\n"
    prose = "::: question\nFind `tasks.rest`.\n:::\n\n::: answer\nSECRET\n:::\n"
    root = folder(yaml + "class: {vary: {m.k: [1, 2]}}", prose, {"roster.txt": "001\n"})
    done = run("class", root, "--roster", root / "roster.txt", "--format", "docx", "--jobs", 1, "--out", tmp_path / "c")
    assert done.returncode == 0, done.stderr
    (path,) = (tmp_path / "c/students/001").iterdir()
    handout, key = WordFile(path.read_bytes()), WordFile((tmp_path / "c/keys/001/key.docx").read_bytes())
    assert handout.paragraphs("Student") + key.paragraphs("Edition") == ["Prepared for 001", "Answer key for 001"]
    assert [b"SECRET" in b"".join(file.parts.values()) for file in (handout, key)] == [False, True]


def test_libreoffice_opens_them_and_numbers_what_is_left_to_it(root, tmp_path):
    key, others = as_pdfs([root / "out/key.docx", root / "out/nodes.docx"], tmp_path)
    assert [round(side) for side in PdfReader(key).pages[0].mediabox[2:]] == [595, 842]
    assert re.search(r"1 ?The model.*Solve \(1\) of Section 1;.*\d\.\d ?Values.*See Table 1\.", pdf_text(key))
    assert re.search(r"\(a\) ?\(2 points\) first part.*\(b\).*\(\*\) ?own label.*Appendix A", pdf_text(others))
    # The author's SVG is shown as vectors, which leaves the square and the plot.
    assert len({image.data for page in PdfReader(key).pages for image in page.images}) == 2
    # Its mark for a formula that it cannot read.
    assert "¿" not in pdf_text(key) + pdf_text(others)

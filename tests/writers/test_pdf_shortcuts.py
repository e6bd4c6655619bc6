"""The shortcuts may change no byte: WeasyPrint without them is the reference."""

import base64
import inspect
import re
import subprocess
import sys
from io import BytesIO

import pytest
from pypdf import PdfReader

from report_builder.writers import fonts
from report_builder.writers.pdf.engine import load_engine
from report_builder.writers.pdf.printable import Printable
from report_builder.writers.pdf.printer import write_pdf
from report_builder.writers.pdf.system_libraries import are_present

STYLE = """
@page { size: 300px 260px; margin: 30px; @bottom-center { content: counter(page) } }
html { font: 11px/1.3 "Report Text"; text-align: justify; overflow-wrap: break-word }
li::marker { color: red; font-size: 1.3em }
::marker { font-style: italic }
.note { float: footnote }
.note::footnote-call { content: "*" !important }
.first::first-line { letter-spacing: 1px }
.first::first-letter { font-size: 2em }
.cut { width: 60px; overflow: hidden; white-space: nowrap; text-overflow: ellipsis }
.collapsed, .collapsed td { border-collapse: collapse; border: 2px solid }
.leader::after { content: leader(" .") "7" }
"""
WORDS = "Waves of office traffic, as in (a) and x/y, affect a well-known herd of 12 deer. "
VARIATIONS = [
    "",
    "font-weight: bold",
    "font-family: 'Report Code'; font-size: 7px",
    "font-family: 'Report Code'; font-size: 13.3px",
    "font-variant: small-caps",
    "font-kerning: none; font-variant-ligatures: none",
    "letter-spacing: 0.5px",
    "word-spacing: 3px",
    "text-decoration: underline",
    "visibility: hidden",
    "opacity: 0.5; color: blue",
    "hyphens: auto; width: 70px",
    "white-space: pre-wrap; tab-size: 3",
    "direction: rtl",
    "margin-inline-start: 20px; padding-block: 5%",
    "width: 50%; padding: 4px; box-sizing: border-box",
    "position: relative; left: 5px; line-height: 2",
    "display: flex",
    "float: left; width: 40%",
]


def body(words):
    varied = "".join(f'<p style="{style}">{words}<i>q̇ x</i> so&shy;ft\t{words}</p>' for style in VARIATIONS)
    row = f"<tr><td>{words}</td><td>deer</td><td>{'long' * 9}</td></tr>"
    widths = "".join(f'<p style="width: {width / 2}px">Waves of <b>traffic</b></p>' for width in range(70, 170, 3))
    return (
        f'{varied}<ol><li>{words}<li>deer<span class="note">{words}</span></ol><p class="first">{words}</p>'
        f'<p class="cut">Waves of office traffic</p><p>Waves of office traffic</p><p class="leader">deer</p>{widths}'
        f'<table>{row}</table><table class="collapsed">{row}{row}</table>'
    )


def printed(content, style=STYLE):
    html = f'<html lang="en"><title>Trial</title>{content}</html>'
    return write_pdf(Printable(html, style, {}, set(), sorted))


@pytest.fixture
def plainly(monkeypatch):
    load_engine()
    from weasyprint.document import Document

    def print_plainly(*arguments):
        with monkeypatch.context() as patch:
            patch.setattr("report_builder.writers.pdf.pagination.take_shortcuts", lambda: Document)
            return printed(*arguments)

    return print_plainly


@pytest.mark.long
def test_a_document_is_the_same_whatever_was_printed_before(plainly):
    first, second = body(WORDS), "<p><code>12 herds</code></p>" + body(WORDS.replace("12", "345"))
    assert printed(first) == plainly(first)
    data, warnings = printed(second)
    assert (data, warnings) == plainly(second)
    assert "345" in PdfReader(BytesIO(data)).pages[0].extract_text()


def test_a_missing_character_is_reported_each_time():
    for _ in range(2):
        assert printed("<p>A gap: \U0010fffd</p>")[1] == ["\U0010fffd"]


def test_a_font_that_arrives_later_is_measured_afresh(plainly):
    content = f'<p style="font-family: Later, serif">{WORDS * 2}</p>'
    before = printed(content)
    url = f"data:font/ttf;base64,{base64.b64encode(fonts.FALLBACK.data()).decode()}"
    style = STYLE + f"@font-face {{ font-family: Later; src: url({url}) }}"
    assert printed(content, style) == plainly(content, style) != before


def test_a_typeface_has_every_property_that_weasyprint_sets_text_by():
    load_engine()
    from weasyprint.text import fonts, line_break

    from report_builder.writers.pdf.shortcuts.typefaces import _PROPERTIES

    read = set(re.findall(r"style\['(\w+)'\]", inspect.getsource(line_break) + inspect.getsource(fonts)))
    # This one places lines, and does not set them.
    assert read - {"line_height"} == set(_PROPERTIES)


WITH_AND_WITHOUT_HARFBUZZ = """
import sys
from report_builder.writers.pdf.printable import Printable
from report_builder.writers.pdf.printer import write_pdf

page = Printable('<html lang="en"><title>Trial</title>Deer</html>', "", {}, set(), sorted)
write_pdf(page)
assert "fontTools.subset" not in sys.modules
sys.modules["weasyprint.pdf.fonts"].harfbuzz_subset = None
sys.stdout.buffer.write(write_pdf(page)[0])
assert "fontTools.subset" in sys.modules
"""


def test_fonttools_subsets_only_where_harfbuzz_cannot():
    if not are_present(with_subsetter=True):
        pytest.skip("HarfBuzz has no subsetter here")
    done = subprocess.run([sys.executable, "-c", WITH_AND_WITHOUT_HARFBUZZ], capture_output=True)
    assert done.returncode == 0, done.stderr
    assert PdfReader(BytesIO(done.stdout)).pages[0].extract_text() == "Deer"

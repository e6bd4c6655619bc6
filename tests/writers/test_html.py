from support import DEER, visible


def test_a_figure_in_an_answer_is_printed_once(page):
    prose = "::: question\nDraw it.\n:::\n::: answer\nSo.\n{{ show.rate_figure(tasks.rest) }}\n:::\n"
    assert page(DEER, prose, edition="key").count('<figure id="fig-rest-rate"') == 1


def test_no_words_of_the_author_stand_for_the_fonts(page):
    html = page(DEER, "`/* fonts */`")
    assert "/* fonts */" in visible(html)
    assert "@font-face" not in visible(html)


def test_a_reference_in_a_heading_or_a_description_is_plain_words_in_its_attribute(page):
    prose = """\
# On @eq:a
$$ a $$ {#eq:a}
{% call figure(tasks.rest, "rate") %}
The rate.
Alt: As in @eq:a.
{% endcall %}
"""
    html = page(DEER, prose)
    assert 'data-title="1\u2002On (1)"' in html
    assert 'alt="As in (1)."' in html


def test_a_page_may_be_longer_than_prose_may(page):
    long_page = {"templates/report.html": "{% for n in range(40) %}{{ 'x' * 100000 }}{% endfor %}"}
    assert len(page("models: {m: {equations: {x: -x}}}\ntasks: {a: {kind: classify}}", files=long_page)) >= 4_000_000

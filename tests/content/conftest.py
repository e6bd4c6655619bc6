import json
import re
from dataclasses import dataclass

import pytest
from support import visible

import report_builder as rb

EDITIONS = ("report", "key", "handout")
BADLY_WRITTEN = re.compile(
    r"\b(1|one) equilibria|−0\.0+\b|\b(None|nan|inf)\b(?!:| was)|\{\{|\\[a-z]|\$|"
    r"\*\*| [,.;](?!\d)|\.\.|\bthe the\b|[\ue000-\uf8ff]"
)


@dataclass(frozen=True)
class Edited:
    report: str
    key: str
    handout: str
    pages: dict
    tasks: dict

    @property
    def text(self):
        return f"{self.report} {self.key}"


def words(page):
    return visible(re.sub(r"<pre.*?</pre>", "", page, flags=re.DOTALL))


@pytest.fixture(scope="session")
def faults_of_style():
    """Raw markup, raw values and stranded punctuation in a page, each with the words around it."""

    def find(page):
        text = words(page)
        return [text[max(0, found.start() - 40) : found.end() + 20] for found in BADLY_WRITTEN.finditer(text)]

    return find


@pytest.fixture(scope="session")
def edited(tmp_path_factory, faults_of_style):
    """Every edition of a bundled project after some changes. One folder a project, so that builds share a cache."""
    root = tmp_path_factory.mktemp("edits")

    def build(name, changes):
        out = root / name
        rb.build(rb.override(rb.load(name), changes), out, editions=EDITIONS, formats=["html"])
        pages = [(out / f"{edition}.html").read_text("utf-8") for edition in EDITIONS]
        assert [fault for page in pages for fault in faults_of_style(page)] == [], changes
        tasks = json.loads((out / "results.json").read_text("utf-8"))["tasks"]
        return Edited(*map(words, pages), dict(zip(EDITIONS, pages, strict=True)), tasks)

    return build

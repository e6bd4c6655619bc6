"""Helpers shared by the tests."""

import html
import os
import re
import shutil
import subprocess
import sys

import pytest
from pypdf import PdfReader

from report_builder.model.expressions.parser import parse
from report_builder.model.system import Model

DEER = """\
format: 1
title: Harvested deer
models:
  deer:
    equations: {x: r*(1 - x/L)*x - p*x^2/(q + x^2)}
    parameters: {r: 0.65, L: 8.1, p: 1.2, q: 1}
tasks:
  rest: {kind: equilibria, model: deer, region: {x: [0, 20]}}
  steps: {kind: euler, model: deer, starts: [{x: 2}], span: [0, 3], steps: [0.5, 0.1]}
"""
DEER_ROOTS = [0, 0.801819745, 1.856372181, 5.441808074]
LOTKA_VOLTERRA = "x: -1.5x + 1.1x y; y: 2.5y - 1.4x y"


def model(equations, **values):
    """A model from 'x: rate; y: rate'."""
    rates = dict(map(str.strip, part.split(":")) for part in equations.split(";"))
    trees = tuple(parse(text, values, variables=rates, time="t") for text in rates.values())
    return Model(tuple(rates), trees, tuple((name, parse(str(value))) for name, value in values.items()))


def yaml_for(equations, *tasks, **values):
    """A project of one model, whose tasks are named a, b, c, ..."""
    lines = ["models:", "  m:", "    equations:", *(f"      {part.strip()}" for part in equations.split(";"))]
    lines += [f"    parameters: {{{', '.join(f'{name}: {value}' for name, value in values.items())}}}", "tasks:"]
    return "\n".join(
        lines + [f"  {name}: {{kind: {task}}}" for name, task in zip("abcdefghijklm", tasks, strict=False)]
    )


def visible(page):
    """The words of a page and its alternative texts. Formulas appear as their characters, without spaces."""
    page = re.sub(r"<(style|script)>.*?</\1>", "", page, flags=re.DOTALL)
    page = re.sub(r'<div class="sketch-controls">.*?</div>', "", page, flags=re.DOTALL)
    page = re.sub(r'<img [^>]*?alt="([^"]*)"[^>]*>', r" \1 ", page)
    page = re.sub(r"</(p|td|th|li|h\d|div|caption|figcaption)>", " ", page)
    return " ".join(html.unescape(re.sub("<[^>]*>", "", page)).split())


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def contents(folder):
    """Every file of an output folder, apart from its hidden bookkeeping."""
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {p.as_posix(): (folder / p).read_bytes() for p in paths if not any(part[0] == "." for part in p.parts)}


def command(*arguments):
    return [sys.executable, "-m", "report_builder", *map(str, arguments)]


def run(*arguments, cwd=None, **environment):
    return subprocess.run(command(*arguments), cwd=cwd, env=os.environ | environment, capture_output=True, text=True)


def program(*names):
    """The path of an outside program. Without it the test skips, except in CI, which installs them all."""
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        (pytest.fail if os.environ.get("REQUIRE_TOOLS") else pytest.skip)(f"{names[0]} is not installed")
    return found

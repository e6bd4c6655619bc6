"""Bundled templates are kept compiled on disk, and a project's never are."""

import sys

import jinja2
import pytest

from report_builder.document.templating import compiled, environment
from report_builder.document.templating.sandbox import Sandbox
from report_builder.document.templating.templates import Templates
from report_builder.project.files import TEMPLATES, Files


@pytest.fixture
def store(tmp_path, monkeypatch):
    folder = tmp_path / "store"
    monkeypatch.setattr(compiled, "_FOLDER", folder)
    monkeypatch.setattr(compiled, "_STORE", jinja2.FileSystemBytecodeCache(str(folder)))
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    return folder


def load_afresh(folders=()):
    environment._compiled.cache_clear()
    return Templates(Files(list(folders)), "report", "md").load("closing.md")


def test_a_kept_template_is_not_compiled_again_and_names_its_file_from_here(store, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    assert load_afresh().filename == str(TEMPLATES / "closing.md")
    monkeypatch.setattr(Sandbox, "compile", None)
    monkeypatch.chdir(TEMPLATES)
    template = load_afresh()
    assert template.filename == template.root_render_func.__code__.co_filename == "closing.md"


@pytest.mark.parametrize("length", [0, 20, 400])
def test_a_damaged_one_is_compiled_again(store, length):
    load_afresh()
    (kept,) = store.iterdir()
    kept.write_bytes(kept.read_bytes()[:length])
    assert "# Code" in load_afresh().render(checks=[], scripts={"a.m": "x"}, text=str)


def test_a_project_s_own_is_never_kept(store, tmp_path):
    (tmp_path / "closing.md").write_text("Mine")
    assert load_afresh([tmp_path]).render() == "Mine"
    assert not store.exists()


def test_nothing_is_kept_where_python_keeps_no_bytecode(store, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    load_afresh()
    assert not store.exists()

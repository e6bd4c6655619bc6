"""The formulas of formula_corpus.txt, each with its spelling for KaTeX."""

from pathlib import Path


def _read():
    lines = Path(__file__).with_suffix(".txt").read_text("utf-8").splitlines()
    pairs = (line.partition(" ==> ") for line in lines if line and not line.startswith("# "))
    return {ours: theirs or ours for ours, _, theirs in pairs}


CORPUS = _read()

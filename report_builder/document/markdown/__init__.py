"""Markdown to nodes: markdown-it-py with our rules for formulas, references and captions."""

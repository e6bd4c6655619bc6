"""The Markdown that prose is written in."""

from functools import cache

from markdown_it import MarkdownIt
from mdit_py_plugins.container import container_plugin

from report_builder.document.markdown.formula_rules import formulas_plugin
from report_builder.document.markdown.reference_rules import references_plugin

BLOCK = "container_block"


@cache
def markdown() -> MarkdownIt:
    # Raw HTML stays text.
    parser = MarkdownIt("commonmark", {"html": False, "typographer": True})
    parser.enable(["table", "smartquotes"])
    # Indentation makes no code block, so that templates can be indented.
    parser.disable("code")
    # The names of blocks were checked when the file was cut for its edition.
    parser.use(container_plugin, "block", validate=lambda *_: True)
    parser.use(formulas_plugin)
    parser.use(references_plugin)
    return parser

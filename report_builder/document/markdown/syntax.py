"""The Markdown that prose is written in."""

from functools import cache

from markdown_it import MarkdownIt

from report_builder.document.markdown.block_rules import blocks_plugin
from report_builder.document.markdown.command_rules import commands_plugin
from report_builder.document.markdown.formula_rules import formulas_plugin
from report_builder.document.markdown.html_tags import html_plugin
from report_builder.document.markdown.pandoc_rules import pandoc_plugin
from report_builder.document.markdown.primes import primes_plugin
from report_builder.document.markdown.reference_rules import references_plugin
from report_builder.document.markdown.sign_rules import signs_plugin
from report_builder.document.markdown.typography import typography_plugin


@cache
def markdown() -> MarkdownIt:
    # No raw HTML is passed on.
    parser = MarkdownIt("commonmark", {"html": False, "typographer": True})
    parser.enable(["table", "smartquotes", "strikethrough"])
    # Indentation makes no code block, so that templates can be indented.
    parser.disable("code")
    parser.use(blocks_plugin)
    parser.use(formulas_plugin)
    parser.use(references_plugin)
    # After the formulas, so that these never see what belongs to one. An accent such as \c{c} is no command.
    parser.use(pandoc_plugin)
    parser.use(typography_plugin)
    parser.use(commands_plugin)
    parser.use(html_plugin)
    parser.use(signs_plugin)
    parser.use(primes_plugin)
    return parser

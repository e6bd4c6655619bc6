"""A Markdown file made ready for Jinja, so that ordinary LaTeX can stand beside the tags. No line moves."""

import re

from report_builder.document.armour import LITERAL_BRACE

# No pattern reads past the next opening of its own kind, which keeps the time linear in the text.
_CODE_TAG_OR_BRACE = re.compile(
    r"""(?P<code>^[ ]*```.*\n(?s:.*?)^[ ]*```)
    | (?P<tag>\{%[-+]?\s*(?:end)?(?:if|elif|else|for|set|macro|call|filter|include|import|from|with|raw)\b
        (?s:(?!\{%).)*?%\}                                   # a statement that we know, however it is spaced
      | \{%[-+]?[ ](?:(?!\{%).)*?%\}                         # any statement, with a space inside
      | \{\{-?\s(?![^"'\\}]{0,80}+\}?[ ]?\\)
        (?s:(?!\{\{\s).)*?\}\}                               # an expression, with a space inside and no command
      | (?<![}^_])(?<!\\frac)(?<!\\[dtc]frac)
        \{\{[A-Za-z_]\w[^{}\\^\n]*\}\})                      # one without, where LaTeX would have no group
    | \{(?=%|\{\S|\{\s[^"'\\}]{0,80}+\}?[ ]?\\)              # LaTeX's own brace, which Jinja would misread""",
    re.VERBOSE | re.MULTILINE,
)
_TAGS_ALONE = re.compile(r"^[ \t]*((?:\{%(?:(?!%\}).)*%\}[ \t]*)*\{%(?:(?!%\}).)*?)(-?%\})[ \t]*\n", re.MULTILINE)
_COMMENT = re.compile(r"<!--(?:(?!<!--).)*?-->", re.DOTALL)


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda comment: "<!-- " + "\n" * comment[0].count("\n") + " -->", text)


def prepare(text: str) -> str:
    """Hide LaTeX's {{ and {% from Jinja, and let a line that holds only tags vanish with its line end."""
    hidden = _CODE_TAG_OR_BRACE.sub(_hide_brace, text)
    return _TAGS_ALONE.sub("\\1\n\\2", hidden)


def _hide_brace(match: re.Match[str]) -> str:
    if match["code"]:
        return re.sub(r"\{\{(?! )", LITERAL_BRACE + "{", match[0])
    return match["tag"] or LITERAL_BRACE

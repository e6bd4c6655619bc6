"""Finding the formulas in Markdown, and leaving prices and code alone."""

import re
from collections.abc import Callable

_ENVIRONMENTS = "equation|align|aligned|gather|multline|eqnarray"
_IN_PARAGRAPH = r"(?:\\.|[^$\\\n]|\n(?![ \t]*\n))"
_SPAN = re.compile(
    rf"""(?P<code>^[ ]*(?P<fence>`{{3,}}|~{{3,}}).*?(?:^[ ]*(?P=fence)|\Z)
       | (?<!`)(?P<ticks>`++)[^`\n]++(?P=ticks) | \\[$\\])
    | (?:\$\$(?P<dollars>(?:(?!\n[ ]*:::).)+?)\$\$
       | \\\[(?P<brackets>(?:(?!\n[ ]*\n|(?<!\\)\\\[).)+?)\\\]
       | (?P<environment>\\begin\{{(?P<name>(?:{_ENVIRONMENTS})\*?)\}}.*?\\end\{{(?P=name)\}})
      )(?:[ \t]*\{{\#(?P<label>[\w:-]+)\}})?
    | \\\((?P<parentheses>(?:(?!\n[ ]*\n|(?<!\\)\\\().)+?)\\\)
    # A closing dollar follows no space and precedes no digit, which is how "$5 or $6" stays text.
    | \$(?P<dollar>(?!\s){_IN_PARAGRAPH}+?(?<!\s) | [ ](?![\s\d]){_IN_PARAGRAPH}+?[ ])\$(?!\d)
    | (?P<unclosed>\$\$ | \\begin\{{(?:{_ENVIRONMENTS})\*?\}})""",
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
# "$750,000 at the rate$": a price, then words, with no operator to make it a formula.
_PRICE = re.compile(r"\d[\d,.]*[kM]?[\s,;)/-]+(?:[A-Za-z]{2,}[\s,;.(]+)+[^=\\^_]*")


def replace_formulas(
    text: str, inline: Callable[[str], str], display: Callable[[str, str, bool], str], unclosed: Callable[[str], str]
) -> str:
    """`display` receives the LaTeX, its label, and whether LaTeX would number it."""
    pieces, position = [], 0
    while match := _SPAN.search(text, position):
        end, replacement = match.end(), match[0]
        if match["unclosed"]:
            replacement = unclosed(text[match.start() : match.start() + 60])
        elif match["dollar"] and _PRICE.fullmatch(match["dollar"]):
            end, replacement = match.start() + 1, "$"
        elif match["dollar"] or match["parentheses"]:
            replacement = inline(match["dollar"] or match["parentheses"])
        elif not match["code"]:
            tex = match["dollars"] or match["brackets"] or match["environment"]
            labels = [match["label"] or "", *re.findall(r"\\label\{([^}]*)\}", tex)]
            tex = re.sub(r"\\label\{[^}]*\}|\\(?:begin|end)\{equation\*?\}", "", tex)
            numbered = bool(match["name"]) and not match["name"].endswith(("*", "aligned"))
            replacement = display(tex, " ".join(filter(None, labels)), numbered)
        pieces += [text[position : match.start()], replacement]
        position = end
    return "".join(pieces) + text[position:]

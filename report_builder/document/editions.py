"""Which parts of a prose file each edition may see.

The file is cut before any template runs, and the handout gets only what is inside a block meant for it. Every
block must be closed and none may nest, so a mistyped marker leaves a stray one behind and stops the build.
"""

import re

from report_builder.core.errors import InputError, Place, suggest

EDITIONS = ("report", "key", "handout")
_SHOWN_IN = {
    "": ("report", "key"),
    "background": EDITIONS,
    "question": ("key", "handout"),
    "answer": ("key",),
    "solution": ("report", "key"),
    "rubric": ("key",),
    "notes": ("key",),
    "summary": ("report",),
    "report": ("report",),
    "key": ("key",),
    "handout": ("handout",),
}
BLOCKS = [name for name in _SHOWN_IN if name]
MARKER = re.compile(r" *::: *(?P<name>\S*) *(?P<arguments>.*?) *")
FENCE = re.compile(r" *(`{3,}|~{3,})")
_NEAR_MARKER = re.compile(
    rf"""[\s>]* (?: [:;]{{2,}}.* | [:;.]{{2,}}\s*\w*\s*  # starts like a marker
                 | .{{0,6}}[:;]\s*(?:{"|".join(BLOCKS)})\s* | [:;]\s*(?:{"|".join(BLOCKS)})\b.*  # names a block
                 | .*:::.* | .*::\s*(?:{"|".join(BLOCKS)})\s* )  # has run into the line before""",
    re.IGNORECASE | re.VERBOSE,
)
_JINJA_TAG = re.compile(r"\{%[-+]?\s*(end)?(if|for|macro|call|filter|with)\b")


def for_edition(text: str, edition: str, file: str) -> str:
    """`text` with the lines that are not for `edition` emptied, so that line numbers stay true."""
    kept, block, opened, in_code, depth = [], "", 0, False, 0
    for number, line in enumerate(text.split("\n"), 1):

        def refuse(cause: str, remedy: str, at: int = number) -> InputError:
            return InputError(cause, remedy, Place.in_text(file, text, at))

        in_code ^= bool(FENCE.match(line))
        marker = MARKER.fullmatch(line)
        if not marker and not in_code and len(line) < 500 and _NEAR_MARKER.fullmatch(line) and line.strip() != "...":
            raise refuse(
                "This looks like a mistyped marker.", "A marker is three colons at the start of a line of its own."
            )
        name = marker["name"] if marker else ""
        if marker and (depth or in_code):
            remedy = "Close the code block, or put the {% if %} or {% for %} wholly inside or wholly outside the block."
            raise refuse("A marker cannot stand inside a template tag or a code block.", remedy)
        if name and name not in BLOCKS:
            raise refuse(f"Unknown block '{name}'.", suggest(name, BLOCKS, "blocks"))
        if name and block:
            raise refuse(
                f"The '{block}' block of line {opened} is still open.", "Close it with a line of three colons."
            )
        if marker and not name and not block:
            raise refuse("This closes a block, but none is open.", "Check the marker that should have opened it.")
        if marker and marker["arguments"] and name != "question":
            raise refuse(f"The '{name}' marker takes nothing after it.", "Start the text on the next line.")
        block, opened = (name, number) if name else (block, opened)
        kept.append(line if edition in _SHOWN_IN[block] else "")
        depth += sum(-1 if end else 1 for end, _ in _JINJA_TAG.findall(line))
        block = "" if marker and not name else block
    if block:
        raise InputError(
            f"This '{block}' block is never closed.",
            "End it with a line of three colons.",
            Place.in_text(file, text, opened),
        )
    return "\n".join(kept)

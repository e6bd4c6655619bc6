"""A MATLAB script as a function file, which neither reads nor changes the workspace that it is run from."""

import re

from report_builder.document.templating.templates import Templates

# A quote after a name, a closing bracket or a point is a transpose, and opens no string.
_STRING_OR_COMMENT = re.compile(r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|%.*""")
_IDENTIFIER = re.compile(r"\b[A-Za-z]\w*")
_OPENING_COMMENT = re.compile(r"(?:%.*\n)?")
_DEFINES_A_FUNCTION = re.compile(r"^\s*function\b", re.MULTILINE)
# Octave's mark of a script that defines its functions before it calls them.
_OCTAVE_SCRIPT = re.compile(r"^1;.*\n", re.MULTILINE)


def words_of(script: str) -> set[str]:
    """The variables, functions and keywords in it."""
    return set(_IDENTIFIER.findall(_STRING_OR_COMMENT.sub(" ", script)))


def as_function_file(templates: Templates, script: str, name: str, is_bundled: bool) -> str:
    """Followed by the helpers that it calls. The author's own template keeps its form where it can."""
    # A project's copy of an older template defines `choose` as a variable.
    called = [word for word in words_of(script) if f"{word} = @" not in script]
    helpers = templates.render("code/helpers.m.jinja", called=called).rstrip()
    if not (is_bundled or helpers):
        return script
    if not _DEFINES_A_FUNCTION.search(script):
        body = _OPENING_COMMENT.sub("", script, count=1)
        parts = {"heading": script.removesuffix(body), "body": body.strip(), "helpers": helpers}
        return templates.render("code/function.m.jinja", name=name, **parts).strip()
    if mark := _OCTAVE_SCRIPT.search(script):
        return f"{script[: mark.end()]}{helpers}\n{script[mark.end() :]}"
    return f"{script}\n{helpers}".strip()

"""The markdown-it plugin that finds LaTeX's text commands and their arguments."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from report_builder.document.formulas.blanks import is_white
from report_builder.document.markdown.commands import COMMANDS, DECLARATIONS, LETTERS, REDEFINABLE
from report_builder.document.markdown.scanning import arguments_at, closings, separators
from report_builder.document.markdown.text_macros import TEXT_MACROS
from report_builder.document.markdown.tokens import push_word
from report_builder.document.markdown.typography import IN_LATEX

_COMMAND = re.compile(r"\\(?P<name>[A-Za-z]+)")
_VERBATIM = re.compile(r"\\verb([^\w\s])(?P<code>.*?)\1")
_ENVIRONMENT_NAME = re.compile(r"\{[\w*]+\}")
_GROUP_OPENING = re.compile(r"\{ *\\(?P<name>[A-Za-z]+)")
# As in C:\data\small, where no name is meant as a command.
_PATH = re.compile(r"(?:\b[A-Z]:|(?<!\S)\.\.?)(?:\\[\w.-]+)*$")
_LONGEST_PATH = 200


def commands_plugin(markdown: MarkdownIt) -> None:
    for rule in (_verbatim, _command, _group):
        markdown.inline.ruler.before("escape", rule.__name__, rule)


def _verbatim(state: StateInline, silent: bool) -> bool:
    found = _VERBATIM.match(state.src, state.pos, state.posMax)
    if found:
        push_word(state, silent, "verbatim", found.end(), code=found["code"])
    return bool(found)


def _command(state: StateInline, silent: bool) -> bool:
    found = _COMMAND.match(state.src, state.pos, state.posMax)
    if not found or _PATH.search(state.src, max(state.pos - _LONGEST_PATH, 0), state.pos):
        return False
    name, end = found["name"], found.end()
    if name in DECLARATIONS:
        # A link's text is measured silently, and must not lose its closing bracket.
        push_word(state, silent, "command", end if silent else state.posMax, name=name, spans=[(end, state.posMax)])
        return True
    if name == "color" and not silent and _push_white(state, end):
        return True
    own = state.env[TEXT_MACROS].signatures if TEXT_MACROS in state.env else {}
    if name in own and (name not in COMMANDS or name in REDEFINABLE):
        if _push_known(state, silent, "macro", name, own[name], end):
            return True
    elif name in COMMANDS and _push_known(state, silent, "command", name, COMMANDS[name][0], end):
        return True
    if name in ("begin", "end") and (environment := _ENVIRONMENT_NAME.match(state.src, end, state.posMax)):
        end = environment.end()
    elif arguments := arguments_at(state.src, end, "[{"):
        # Inside LaTeX its braces would otherwise vanish, as those of a group do.
        end = arguments[1] if state.env.get(IN_LATEX) and arguments[1] <= state.posMax else end
    push_word(state, silent, "unknown_command", end, name=name)
    return True


def _push_white(state: StateInline, end: int) -> bool:
    """\\color{white} holds to the end of its group, or to the next colour."""
    spans, end = arguments_at(state.src, end, "[{") or ([], end)
    if not spans or end > state.posMax or not is_white(state.src[slice(*spans[-1])]):
        return False
    following = next(separators(state.src[end : state.posMax], r"\\color\b"), None)
    stop = end + following.start() if following else state.posMax
    push_word(state, False, "white", stop, inner=(end, stop))
    return True


def _push_known(state: StateInline, silent: bool, kind: str, name: str, signature: str, end: int) -> bool:
    is_starred = bool(signature) and state.src.startswith("*", end)
    arguments = arguments_at(state.src, end + is_starred, signature)
    if arguments is None or arguments[1] > state.posMax:
        return False
    spans, end = arguments
    if not signature and state.src.startswith("{}", end, state.posMax):
        end += len("{}")
    elif name in LETTERS and state.src.startswith(" ", end, state.posMax):
        end += len(" ")
    push_word(state, silent, kind, end, name=name, spans=spans)
    return True


def _group(state: StateInline, silent: bool) -> bool:
    """Braces are text in Markdown, unless they open with a command as {\\bf this} does."""
    if state.src[state.pos] != "{":
        return False
    opening = _GROUP_OPENING.match(state.src, state.pos, state.posMax)
    opens_with_command = opening and (opening["name"] in DECLARATIONS or opening["name"] in COMMANDS)
    if not (opens_with_command or state.env.get(IN_LATEX)):
        return False
    closing = closings(state.src).get(state.pos, state.posMax)
    if closing >= state.posMax:
        return False
    push_word(state, silent, "group", closing + 1, inner=(state.pos + 1, closing))
    return True

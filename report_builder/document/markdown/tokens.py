"""Adding tokens from our own markdown-it rules."""

from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline


def push_word(state: StateInline, silent: bool, kind: str, end: int, **meta: object) -> None:
    """Consume the text up to `end` as one token, which remembers where it stood."""
    if not silent:
        token = state.push(kind, "", 0)
        # The rule for curly quotes reads this, and must take the token for a word: $x$'s has an apostrophe.
        token.content = "word"
        token.meta = {"start": state.pos, "end": end, **meta}
    state.pos = end


def push_paragraph(state: StateBlock, start: int, end: int) -> None:
    """Consume the lines from `start` up to `end` as one paragraph."""
    state.push("paragraph_open", "p", 1).map = [start, end]
    inline = state.push("inline", "", 0)
    inline.content = state.getLines(start, end, state.blkIndent, False).strip()
    inline.map = [start, end]
    inline.children = []
    state.push("paragraph_close", "p", -1)
    state.line = end

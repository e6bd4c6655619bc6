"""The lines of footnotes that stand outside all blocks, which a handout needs if its questions refer to them."""

import re
from collections import defaultdict
from collections.abc import Sequence

from report_builder.document.footnotes import NOTE_MARK, Spot

_OPENING = re.compile(rf" {{0,3}}{NOTE_MARK.pattern}:")
_ASKS_FOR_RESULTS = re.compile(r"\{[{%][^{}]*\b(?:tasks|show|figure)\b")
_INDENT = "    "
# Only running text carries a note on without an indent: no heading, list, table, display or tag.
_RUNS_ON = re.compile(r" *(?!\(?\w{1,4}[.)]\s|\$\$)[\w$(\"']")


def needed_notes(lines: Sequence[str], kept: Sequence[str], blocks: Sequence[int | None]) -> dict[int, str]:
    """By index, the lines to add to those `kept`. `blocks` is None for each line that is outside all blocks."""
    texts: dict[str, list[int]] = defaultdict(list)
    for index, line in enumerate(lines):
        if opening := _OPENING.match(line):
            texts[opening["label"]].append(index)
    needed: dict[int, str] = {}
    for index in _for_other_files(lines, texts):
        note = _note_at(index, lines)
        # Nothing says that the handout needs it, so it must not be able to ask for results.
        if blocks[index] is None and not any("{{" in line or "{%" in line for line in note.values()):
            needed |= note
    unread = [*enumerate(kept), *needed.items()]
    while unread:
        index, line = unread.pop()
        mark = Spot("", blocks[index], index)
        for label in texts.keys() & _marks(line):
            nearest = min(texts[label], key=lambda text: mark.distance_to(Spot("", blocks[text], text)))
            if blocks[nearest] is None and nearest not in needed:
                note = _note_at(nearest, lines)
                if any(map(_ASKS_FOR_RESULTS.search, note.values())):
                    continue
                needed |= note
                unread += note.items()
    return needed


def _marks(line: str) -> list[str]:
    opening = _OPENING.match(line)
    return NOTE_MARK.findall(line, opening.end() if opening else 0)


def _for_other_files(lines: Sequence[str], texts: dict[str, list[int]]) -> list[int]:
    used = {label for line in lines for label in _marks(line)}
    return [index for label, indices in texts.items() if label not in used for index in indices]


def _note_at(start: int, lines: Sequence[str]) -> dict[int, str]:
    """Every later line is indented, so that none can be read as text outside the note."""
    note = {start: lines[start].lstrip()}
    for index in range(start + 1, len(lines)):
        line = lines[index].expandtabs(len(_INDENT))
        if not line.strip():
            continue
        if line.lstrip().startswith(":::") or _OPENING.match(line):
            break
        if line.startswith(_INDENT):
            note[index] = line
        elif index - 1 in note and _RUNS_ON.match(line):
            note[index] = _INDENT + line
        else:
            break
    return note

"""LaTeX's lists, and those of its exam class, to nodes."""

import re

from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.editions import shows
from report_builder.document.markdown.environments import NUMBERED_LISTS
from report_builder.document.markdown.lines import tightened
from report_builder.document.markdown.reading import Reader
from report_builder.document.markdown.scanning import group_at, separators
from report_builder.document.nodes import Node
from report_builder.document.parts import AMOUNT, amount_of
from report_builder.document.pending import Enumerate
from report_builder.document.plain_text import plain_text
from report_builder.document.sourced import SourcedText, written_at

_ITEM = r"\\(?:item|question|part|subpart|task|choice|[Cc]orrect[Cc]hoice)(?![A-Za-z])"
_WITH_POINTS = ("\\question", "\\part", "\\subpart")
_POINTS = re.compile(AMOUNT)
_COUNTERS = {"arabic": "1", "alph": "a", "Alph": "A", "roman": "i", "Roman": "I"}
_COUNTER = re.compile(rf"\\({'|'.join(_COUNTERS)})(?:\*|\{{\w+\}})")
_SAMPLE_NUMERAL = re.compile(r"(?<![\w\\])([1aAiI])(?!\w)")
_PUNCTUATION = (("", ""), ("", "."), ("", ")"), ("(", ")"))
# Holds the numeral's place while the rest of a label is read.
_SLOT = "\ufffc"
_OPTION = re.compile(r"(?:[^,{}]|\{(?:[^{}]|\{[^{}]*\})*\})+")
_FLAG = re.compile(r"[a-z]{4,}\*?|")
_COUNTER_NAME = r"\{(?:enum[iv]+|question|partno|subpart|task|choice)\}"
_SETS_A_COUNTER = rf"\\setcounter *{_COUNTER_NAME} *\{{(?:[^{{}}]|\{{\w*\}})*\}}"
_ITEMS_BEFORE = re.compile(r"\\setcounter *\{\w+\} *\{ *(\d{1,4}) *\}")
_COLUMNS = re.compile(r"\(\d\)")
# How LaTeX marks an enumerate inside one that is marked so.
_INNER_MARKERS = {"1": "(a)", "a": "i.", "i": "A."}


def read_list(name: str, inner: SourcedText, place: Place, reader: Reader) -> list[Node]:
    option_span = group_at(inner, 0, "[")
    options = inner[slice(*option_span)] if option_span else ""
    commands = list(separators(inner, _ITEM))
    ends = [*(command.start() for command in commands), len(inner)]
    opening = inner.part(option_span[1] + 1 if option_span else 0, ends[0]).strip()
    before = [] if _COLUMNS.fullmatch(opening) else reader.blocks(opening, is_latex=True)
    items = [
        _item(command[0], inner.part(command.end(), end), reader)
        for command, end in zip(commands, ends[1:], strict=True)
    ]
    if not items:
        return before
    if name == "description":
        for item in items:
            item.label = [nodes.Strong(item.place, item.label)] if item.label else []
    if name not in NUMBERED_LISTS:
        return [*before, nodes.List(place, [*items], None)]
    # A counter that is set after an item's text holds for the next.
    for item, start, command in zip(items, [0, *ends], commands, strict=False):
        item.number = _number_set(inner.part(start, command.start()), reader)
    _carry_past_labels(items)
    made = _numbered(name, options, items, place, reader)
    _mark_inner_lists(made)
    return [*before, made]


def _number_set(text: SourcedText, reader: Reader) -> int | None:
    """The next item's number, if `text` sets the counter."""
    number = None
    for command in separators(text, _SETS_A_COUNTER):
        if counted := _ITEMS_BEFORE.fullmatch(command[0]):
            number = int(counted[1]) + 1
        else:
            remedy = r"Give the number before the next item's, as in \setcounter{enumi}{3}."
            reader.attachments.notices.warn(text.place_at(command.start()), f"{command[0]} has no effect.", remedy)
    return number


def _carry_past_labels(items: list[nodes.Item]) -> None:
    """An item with a label of its own uses up no number, even one that was just set."""
    waiting = None
    for item in items:
        waiting = waiting if item.number is None else item.number
        item.number, waiting = (None, waiting) if item.label else (waiting, None)


def _numbered(name: str, options: str, items: list[nodes.Item], place: Place, reader: Reader) -> nodes.List:
    label, settings = _label_and_settings(options)
    marker, wording = _marker(label, place, reader)
    start = settings.get("start", "1")
    if not re.fullmatch(r"\d{1,4}", start) or settings.get("resume") or settings.get("resume*"):
        cause = f"The options [{options}] do not set this list's first number."
        reader.attachments.notices.warn(place, cause, "Write start=4, or resume with no name.")
        start = "1"
    first = int(start) if items[0].number is None else items[0].number
    resumes = not {"resume", "resume*"}.isdisjoint(settings)
    if name != "enumerate" and not resumes and not wording:
        return nodes.List(place, [*items], first, marker or NUMBERED_LISTS[name])
    has_own_marker = bool(marker) or name != "enumerate"
    return Enumerate(place, [*items], first, marker or NUMBERED_LISTS[name], resumes, has_own_marker, wording)


def _label_and_settings(options: str) -> tuple[str, dict[str, str]]:
    """The label may be given without its key, as in [(a)]."""
    label, settings = "", {}
    for option in _OPTION.findall(options):
        key, equals, value = (part.strip() for part in option.partition("="))
        if equals or _FLAG.fullmatch(key):
            settings[key] = value
        else:
            label = key
    return settings.get("label", settings.get("label*", label)), settings


def _marker(label: str, place: Place, reader: Reader) -> tuple[str, tuple[str, str] | None]:
    """The list's marker, and the words around its numeral if a marker cannot say it all."""
    if not label:
        return "", None
    counters = list(_COUNTER.finditer(label)) or list(_SAMPLE_NUMERAL.finditer(label))
    if len(counters) != 1:
        remedy = r"Give it one counter, as in label=(\alph*), or label each item, as in \item[A1]."
        reader.attachments.notices.warn(place, f"The label '{label}' is not used.", remedy)
        return "", None
    (counter,) = counters
    numeral = _COUNTERS.get(counter[1], counter[1])
    line = reader.line(written_at(label[: counter.start()] + _SLOT + label[counter.end() :], place), is_latex=True)
    before, _, after = plain_text(line).partition(_SLOT)
    if (before, after) in _PUNCTUATION:
        return before + numeral + (after or "."), None
    return f"{numeral}.", (before, after)


def _mark_inner_lists(outer: nodes.List) -> None:
    for item in outer.children:
        for block in item.contents():
            if isinstance(block, Enumerate) and not block.has_own_marker:
                block.marker = _INNER_MARKERS.get(outer.marker.strip("()."), "1.")
                _mark_inner_lists(block)


def _item(command: str, text: SourcedText, reader: Reader) -> nodes.Item:
    item = nodes.Item(text.place_at(0), [])
    if span := group_at(text, 0, "["):
        option = text.part(*span).strip()
        if command not in _WITH_POINTS:
            item.label = reader.line(option, is_latex=True)
            text = text.part(span[1] + 1, len(text))
        elif points := _POINTS.fullmatch(option.replace(r"\half", "½")):
            item.points = amount_of(points[0])
            text = text.part(span[1] + 1, len(text))
    item.children = tightened(reader.blocks(text.strip(), is_latex=True))
    if command.lower() == "\\correctchoice" and shows(reader.attachments.edition, "solution"):
        verdict = nodes.Strong(item.place, [nodes.Text(item.place, " (correct)")])
        match item.children:
            case [*_, nodes.Paragraph() as last]:
                last.children.append(verdict)
            case _:
                item.children.append(nodes.Paragraph(item.place, [verdict], tight=True))
    return item

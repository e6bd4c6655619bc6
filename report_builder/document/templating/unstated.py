"""A generated question says what to do with a model, but does not state it. The author's text must."""

import re
from collections.abc import Sequence

from report_builder.document.notices import Notices
from report_builder.document.sourced import SourcedText
from report_builder.document.templating.model_view import ModelView
from report_builder.document.templating.views import TaskView

_BLOCK = re.compile(r"^::: (?:question|answer|solution|rubric|notes|background|summary|report|key|handout)\b", re.M)
_BLOCK_END = re.compile(r"^:::$", re.MULTILINE)
# An equation with a prime, a dot, a differential or an operator, in a formula or in plain words.
_PRIME = r"(?<=[\w})])['′](?![a-z]|'*\(\d)|\\prime"
_DIFFERENTIAL = r"(?<![A-Za-z])[dD](?:[A-Za-z](?![A-Za-z])|[\\^}])"
_OPERATOR = r"\\(?:d+ot(?!s)|partial|[op]?dv|ddt|d?deriv)"
_DIFFERENTIAL_EQUATION = re.compile(rf"(?:{_PRIME}|{_DIFFERENTIAL}|{_OPERATOR})[^$=]{{0,200}}=")
# A picture or a reference may stand for the equation.
_POINTER = re.compile(r"!\[|\\includegraphics|@eq[:-]|\\(?:eq)?ref\b")
_RIGHT_SIDE = re.compile(r"=([^$=\n]+)")
_LAYOUT = re.compile(r"\\(?:left|right|[dt]?frac|cdot|times|q?quad|mathrm|(?:label|tag|end)\{[^{}]*\})")
_SYMBOL = re.compile(r"\\[A-Za-z]+|[A-Za-z]|\d+(?:\.\d+)?")


def warn_of_unstated_models(written: SourcedText, asked: Sequence[tuple[TaskView, str]], notices: Notices) -> None:
    """`asked` holds the generated questions in the order in which they were made."""
    position = 0
    for task, question in asked:
        start = written.find(question, position)
        if start < 0 or not task.settings.asks_about_equations:
            continue
        position = start + len(question)
        closing = _BLOCK_END.search(written, position)
        read = written[: closing.end() if closing else len(written)]
        if not (_may_state_a_model(read) or all(_has_rates(read, model) for model in task.models)):
            cause = f"Nothing up to this question states the equation of the task '{task.id}'."
            remedy = (
                f"Put $$ {{{{ tasks.{task.id}.model.equations }}}} $$ before it, with the values of any parameters."
            )
            notices.warn(written.place_at(start), cause, remedy)


def _may_state_a_model(read: str) -> bool:
    """Whether any equation stands in the last block, or earlier where it belongs to no other question."""
    *earlier, last = _blocks(read)
    shared = [block for block in earlier if not re.match("::: (?:question|answer|solution|rubric|notes)", block)]
    return bool(_POINTER.search(last)) or any(map(_DIFFERENTIAL_EQUATION.search, [last, *shared]))


def _blocks(text: str) -> list[str]:
    openings = (found.start() for found in _BLOCK.finditer(text))
    cuts = sorted({0, len(text), *openings, *(found.end() for found in _BLOCK_END.finditer(text))})
    return [text[cuts[index] : cuts[index + 1]] for index in range(len(cuts) - 1)]


def _has_rates(read: str, model: ModelView) -> bool:
    """Whether its equations are there as they are printed, or typed with the same symbols in any order."""
    if model.equations in read:
        return True
    typed = [_symbols(side) for side in _RIGHT_SIDE.findall(read)]
    spellings = ((model.rate(index), model.rate_in_numbers(index)) for index in range(model.size))
    return all(any(_symbols(rate.rpartition("=")[2]) in typed for rate in rates) for rates in spellings)


def _symbols(tex: str) -> list[str]:
    return sorted(_SYMBOL.findall(_LAYOUT.sub(" ", tex)))

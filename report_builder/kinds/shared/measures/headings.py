"""What a figure calls a measure."""

import re

from report_builder.model.measures import Measure
from report_builder.plotting import labels
from report_builder.project.models import DescribedModel

_LONGEST_HEADING = 30
# A label is worded for a sentence. An opening "a" stays, since it may be a variable.
_ARTICLE = re.compile(r"^[Tt]he ")


def heading(described: DescribedModel, name: str, measure: Measure) -> str:
    """For a legend. The measure's name stands in for a formula that a figure cannot show."""
    if measure.label:
        return labels.words(_ARTICLE.sub("", measure.label), _LONGEST_HEADING)
    model = described.model
    what = labels.formula(measure.tex(model))
    moments = [labels.formula(model.tex(node, inline=True)) for node in measure.over or filter(None, [measure.at])]
    if not what or not all(moments):
        return labels.words(name)
    time = labels.symbol(described, model.time)
    ends = ", ".join(moment.strip("$") for moment in moments)
    if measure.at:
        return f"{what[:-1]}({ends})$" if measure.subject_name else f"{what} at {time[:-1]} = {ends}$"
    words = {
        "max": "greatest",
        "min": "least",
        "first": f"first {time} with",
        "last": f"last {time} with",
        "duration": "time with" if model.time == "t" else "length with",
    }
    where = f" on $[{ends}]$" if ends else ""
    return f"{words.get(measure.kind, measure.kind + ' of')} {what}{where}"


def axis(described: DescribedModel, name: str, measure: Measure) -> str:
    """The heading, with the unit where one is known."""
    unit = described.time_unit if measure.is_in_time else described.entry(measure.unit_name).unit
    return labels.with_unit(heading(described, name, measure), unit)

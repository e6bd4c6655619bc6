"""The style sheets that screen and print share."""

from report_builder.document.templating.templates import Templates

# style.css comes last, so that a project's own copy of it has the last word.
_SHARED_SHEETS = ("formulas.css", "prose.css", "style.css")


def shared_style(assets: Templates) -> str:
    return "".join(assets.render(name) for name in _SHARED_SHEETS)

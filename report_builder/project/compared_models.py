"""The models of a task that writes them out under its own `models`, each by its equations or as a whole section."""

from collections.abc import Mapping
from typing import Any

from report_builder.core.errors import suggest
from report_builder.project.fields import Invalid
from report_builder.project.layers import mapping, overlay
from report_builder.project.schema import ModelSection

EXAMPLE = """models: {linear: "y'' + y = 0", pendulum: "y'' + sin(y) = 0"}"""
# A mapping with none of these keys gives each variable its rate.
_SECTION_KEYS = {*ModelSection.model_fields, "equation"}


def compared_sections(
    entries: Mapping[str, object], shared: dict[str, Any], listed: Mapping[str, object]
) -> dict[str, dict[str, Any]]:
    """Each entry as a model's section. Its own keys win over the task's, and those over the model that it is like."""
    sections: dict[str, dict[str, Any]] = {}
    for name, entry in entries.items():
        own = _as_section(entry, listed)
        known = {**listed, **sections}
        like = own.pop("like", None)
        if like is None:
            sections[name] = mapping(overlay(shared, own))
            continue
        if not isinstance(like, str) or like not in known:
            raise Invalid(f"There is no model '{like}'.", suggest(str(like), known, "models"), "models", name, "like")
        taken = {key: value for key, value in mapping(known[like]).items() if key not in ("title", "like")}
        sections[name] = mapping(overlay(taken if like in sections else overlay(taken, shared), own))
    return sections


def _as_section(entry: object, listed: Mapping[str, object]) -> dict[str, Any]:
    if isinstance(entry, dict) and _SECTION_KEYS & entry.keys():
        return dict(entry)
    if isinstance(entry, str) and entry in listed:
        return {"like": entry}
    return {"equations": entry}

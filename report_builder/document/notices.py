"""Warnings about prose that builds, but not as its author will have meant."""

from report_builder.core.errors import Place

# One pasted file can hold thousands of the same mistake.
_MOST_SHOWN = 100


class Notices:
    def __init__(self) -> None:
        self._places: dict[str, Place] = {}

    def warn(self, place: Place, cause: str, remedy: str) -> None:
        self._places[f"{place}: {cause} {remedy}"] = place

    def in_order(self) -> list[str]:
        places = self._places
        warnings = sorted(places, key=lambda warning: (places[warning].file, places[warning].line or 0))
        if len(warnings) <= _MOST_SHOWN:
            return warnings
        rest = warnings[_MOST_SHOWN:]
        summary = f"{places[rest[0]]}: There are more warnings from here on ({len(rest):,}). Mend those above first."
        return [*warnings[:_MOST_SHOWN], summary]

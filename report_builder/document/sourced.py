"""Text that remembers which line of which file each part of it came from."""

from bisect import bisect_right
from collections.abc import Iterable

from report_builder.core.errors import Place

# The offset at which a stretch of text begins, and where it was written.
Origin = tuple[int, Place]


class SourcedText(str):
    """A string like any other to a template. An operation that does not know of it just returns a plain string."""

    origins: list[Origin]

    def __new__(cls, text: str, origins: list[Origin]) -> "SourcedText":
        made = super().__new__(cls, text)
        made.origins = origins
        return made

    def __str__(self) -> str:
        # Jinja passes all that it prints through str(), which would otherwise drop the origins.
        return self

    def _origins_up_to(self, offset: int) -> int:
        return bisect_right(self.origins, offset, key=lambda origin: origin[0])

    def place_at(self, offset: int) -> Place:
        return self.origins[max(self._origins_up_to(offset) - 1, 0)][1]

    def part(self, start: int, end: int) -> "SourcedText":
        first = max(self._origins_up_to(start) - 1, 0)
        kept = self.origins[first : max(self._origins_up_to(end), 1)]
        return SourcedText(self[start:end], [(max(offset - start, 0), place) for offset, place in kept])

    def strip(self, characters: str | None = None) -> "SourcedText":
        start = len(self) - len(self.lstrip(characters))
        return self.part(start, max(len(self.rstrip(characters)), start))


def written_at(text: str, place: Place) -> SourcedText:
    """`text`, with `place` for whatever part of it has no origin yet."""
    known = text.origins if isinstance(text, SourcedText) else []
    return SourcedText(text, [(0, place), *known])


def concatenated(pieces: Iterable[str], separator: str = "") -> str:
    """Like `str.join`, but it keeps origins. A piece that has none continues the piece before it."""
    texts: list[str] = []
    origins: list[Origin] = []
    length = 0
    for piece in pieces:
        if isinstance(piece, SourcedText):
            origins += [(length + offset, place) for offset, place in piece.origins]
        texts.append(piece)
        length += len(piece) + len(separator)
    text = separator.join(texts)
    return SourcedText(text, origins) if origins else text

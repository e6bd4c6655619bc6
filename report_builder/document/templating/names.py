"""Things by name, as templates reach them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Generic, TypeVar

from report_builder.document.templating.sandbox import Exposed

T = TypeVar("T")


class Names(Exposed, Generic[T]):
    """Unlike a dict's, its entries may be called `items` or `values`, and a loop goes over the values.

    The `unlisted` are reached by name only.
    """

    def __init__(self, entries: Mapping[str, T], unlisted: Mapping[str, T] | None = None) -> None:
        self._listed = entries
        self._entries = {**entries, **unlisted} if unlisted else entries

    def __getattr__(self, name: str) -> T:
        if name.startswith("_") or name not in self._entries:
            raise AttributeError(name)
        return self._entries[name]

    def __getitem__(self, name: str) -> T:
        return self._entries[name]

    def __iter__(self) -> Iterator[T]:
        return iter(self._listed.values())

    def __contains__(self, name: str) -> bool:
        return name in self._entries

    def __len__(self) -> int:
        return len(self._listed)

    def __dir__(self) -> Iterable[str]:
        return list(self._entries)


def slug(name: str) -> str:
    """A name as part of a label or file name. Different names stay different."""
    return re.sub(r"[^\w-]", lambda match: f"_{ord(match[0]):x}", name)

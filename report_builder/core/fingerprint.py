"""A digest of records, trees and long lists of floats, for which a repr would be slow."""

import pickle
from dataclasses import fields, is_dataclass
from functools import cache
from io import BytesIO
from typing import Any

from pydantic import BaseModel

from report_builder.core.digest import digest


def fingerprint(value: object) -> str:
    """The same for equal content, whatever parts of it are shared and whatever properties it has cached."""
    stream = BytesIO()
    writer = _ContentWriter(stream)
    # Otherwise an object that occurs twice is written as a reference, and an equal copy of it in full.
    writer.fast = True
    writer.dump(value)
    return digest(stream.getvalue())


class _ContentWriter(pickle.Pickler):
    """What it writes is never read back."""

    def reducer_override(self, value: Any) -> Any:
        layout = _layout(value.__class__)
        if layout is None:
            return NotImplemented
        title, names = layout
        return tuple, (title, *[getattr(value, name) for name in names])


@cache
def _layout(kind: type) -> tuple[str, tuple[str, ...]] | None:
    title = f"{kind.__module__}.{kind.__qualname__}"
    if issubclass(kind, BaseModel):
        return title, tuple(kind.model_fields)
    if is_dataclass(kind):
        return title, tuple(field.name for field in fields(kind))
    return None

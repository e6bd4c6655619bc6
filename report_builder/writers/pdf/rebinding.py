"""WeasyPrint's own functions with a step or two replaced, while other users of it in this process see no change."""

from collections.abc import Callable
from types import FunctionType
from typing import Any


def rebound(function: Any, **replacements: object) -> Callable[..., Any]:
    """A copy of `function` that finds `replacements` in place of those names of its module."""
    unknown = replacements.keys() - set(function.__code__.co_names)
    if unknown:
        raise LookupError(f"WeasyPrint's {function.__name__} no longer uses {', '.join(sorted(unknown))}.")
    return FunctionType(function.__code__, function.__globals__ | replacements, argdefs=function.__defaults__)

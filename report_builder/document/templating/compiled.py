"""Bundled templates, kept compiled beside this package's own bytecode and under the same rules.

Compiled templates are code, so those of a project are never kept, and nothing is read from an output folder.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path
from pickle import UnpicklingError
from types import CodeType

import jinja2

from report_builder.core.digest import digest

_FOLDER = Path(cache_from_source(__file__)).parent
_STORE = jinja2.FileSystemBytecodeCache(str(_FOLDER), "template-%s.cache")


@cache
def _compiler() -> str:
    """Changes with whatever shapes the compiled code. Jinja itself tells versions of Python apart."""
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return digest((jinja2.__version__, [digest(path.read_bytes()) for path in sources]))


def kept(environment: jinja2.Environment, key: object, file: str, compile_it: Callable[[], CodeType]) -> CodeType:
    """`key` is all else that the code depends on. Errors name `file`."""
    try:
        bucket = _STORE.get_bucket(environment, digest(key), None, _compiler())
    except (OSError, EOFError, UnpicklingError):
        return compile_it()
    if bucket.code is not None:
        return _as_from(file, bucket.code)
    bucket.code = compile_it()
    if not sys.dont_write_bytecode:
        # An installation that cannot be written to is only slower.
        with suppress(OSError):
            _FOLDER.mkdir(parents=True, exist_ok=True)
            _STORE.set_bucket(bucket)
    return bucket.code


def _as_from(file: str, code: CodeType) -> CodeType:
    """A file's name is as short as it can be from the working folder, which may have been another."""
    if code.co_filename == file:
        return code
    constants = tuple(_as_from(file, each) if isinstance(each, CodeType) else each for each in code.co_consts)
    return code.replace(co_filename=file, co_consts=constants)

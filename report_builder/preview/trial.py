"""A project with values that are being tried. They are put into a copy of its file, so Save writes what was seen."""

import copy
import os
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from report_builder.core.errors import InputError, suggest
from report_builder.kinds.registry import KINDS
from report_builder.preview.parameters import Parameter, number, parameters_of, texts_in, value_at
from report_builder.preview.source import Source
from report_builder.project.files import CONTENT
from report_builder.project.layers import full_path, mapping, split_assignment
from report_builder.project.loader import Project, load_project
from report_builder.project.strict_yaml import Document, KeyPath

_LONGEST_VALUE = 100
_SAFE_ON_WINDOWS = re.compile(r"[\w.=/+-]+")


@dataclass(frozen=True)
class Baseline:
    """The project as its file and the command's `--set` give it, which is what the output folder holds."""

    source: Source
    assignments: tuple[str, ...]
    project: Project
    parameters: dict[str, Parameter]

    @classmethod
    def load(cls, path: Path, assignments: Sequence[str]) -> "Baseline":
        # Read first: an edit in between then makes Save refuse, and does not go unnoticed.
        source = Source.read(path)
        project = load_project(path, KINDS, assignments)
        return cls(source, tuple(assignments), project, parameters_of(project))

    @property
    def is_bundled(self) -> bool:
        return self.source.path.is_relative_to(CONTENT)

    def path_of(self, assignment: str) -> tuple[str, ...]:
        dotted, _ = split_assignment(assignment)
        try:
            return tuple(map(str, full_path(self.project.document, dotted)))
        except InputError:
            # It removed what it names.
            return tuple(dotted.split("."))


@dataclass(frozen=True)
class Trial:
    """`values` are texts by the parameter's name, in the order in which they were chosen."""

    baseline: Baseline
    values: dict[str, str] = field(default_factory=dict)

    def choosing(self, chosen: Mapping[str, str]) -> "Trial":
        trial = self
        for name, text in chosen.items():
            trial = trial._choosing(name, text.strip())
        return trial

    def _choosing(self, name: str, text: str) -> "Trial":
        movable = {key: entry for key, entry in self.baseline.parameters.items() if not entry.is_borrowed}
        if name not in movable:
            raise InputError(f"There is no parameter '{name}' to set.", suggest(name, movable, "parameters"))
        if len(text) > _LONGEST_VALUE or not text.isprintable():
            raise InputError("This is not a number.", "Write one such as 0.65, 1e-3 or 8/3.")
        value = number(text)
        if text == self.texts[name]:
            return self
        others = Trial(self.baseline, {key: held for key, held in self.values.items() if key != name})
        # Back at its own value, a parameter that is inherited follows its parent again.
        if value == number(movable[name].text) == number(others.texts[name]):
            return others
        return Trial(self.baseline, others.values | {name: text})

    def over(self, baseline: Baseline) -> "Trial":
        """After an edit of the file. Where that changed or removed a parameter, the file has the last word."""
        before = self.baseline.parameters
        kept = {name: text for name, text in self.values.items() if baseline.parameters.get(name) == before[name]}
        return Trial(baseline, kept)

    @cached_property
    def texts(self) -> dict[str, str]:
        """The value of every parameter, those that follow a tried one included."""
        return texts_in(self._document, self.baseline.project, self.baseline.parameters)

    def project(self) -> Project:
        return replace(self.baseline.project, document=self._document).changed([])

    @cached_property
    def _chosen(self) -> dict[tuple[str, ...], str]:
        return {self.baseline.parameters[name].path: text for name, text in self.values.items()}

    @cached_property
    def _edited(self) -> Source:
        source = self.baseline.source
        for path, text in self._chosen.items():
            source = source.with_value(path, text)
        return source

    def _written(self) -> dict[KeyPath, object]:
        """Read back, the edited file must differ only by the chosen values: in their places, and in their aliases."""
        written: dict[KeyPath, object] = {path: value_at(self._edited.data, path) for path in self._chosen}
        written |= _differences(self.baseline.source.data, self._edited.data, ())
        if not all(isinstance(text, str) and text.strip() in self.values.values() for text in written.values()):
            cause = f"The values cannot be put into {self.baseline.source.path.name} without changing more than them."
            raise InputError(cause, "Type them into the file.")
        return written

    @cached_property
    def _changes(self) -> dict[KeyPath, object]:
        try:
            return self._written()
        except InputError:
            # Values can be tried even where they cannot be written. Save then gives the reason.
            return dict(self._chosen.items())

    @cached_property
    def _document(self) -> Document:
        document = self.baseline.project.document
        data = copy.deepcopy(document.data)
        for path, value in self._changes.items():
            # An alias may stand in something that --set has replaced.
            with suppress(LookupError, TypeError, AttributeError):
                _put(data, path, value)
        return Document(data, document.places)

    def remaining_assignments(self) -> list[str]:
        """The command's own `--set`, but for those that a tried value replaces."""
        return [each for each in self.baseline.assignments if self.baseline.path_of(each) not in self._changes]

    def set_line(self) -> str:
        """The options that build the same document."""
        document = self.baseline.project.document
        tried = [f"{self.baseline.parameters[name].dotted(document)}={text}" for name, text in self.values.items()]
        return " ".join(f"--set {_quoted(assignment)}" for assignment in [*self.remaining_assignments(), *tried])

    def save(self) -> None:
        if self.baseline.is_bundled:
            raise InputError("A bundled project is never changed.", f"Build it with: {self.set_line()}")
        self.baseline.source.require_unchanged()
        self._require_no_overruling()
        self._written()
        # Values that the equations cannot take would leave a file that does not load.
        self.project()
        self._edited.write_over(self.baseline.source)

    def _require_no_overruling(self) -> None:
        for assignment in self.remaining_assignments():
            above = self.baseline.path_of(assignment)
            if any(path[: len(above)] == above for path in self._chosen):
                cause = f"--set {assignment} would overrule the file, so nothing was written."
                raise InputError(cause, "Start the preview without it.")


def _differences(old: object, new: object, path: KeyPath) -> Iterator[tuple[KeyPath, object]]:
    if isinstance(new, dict) and new and not isinstance(old, str | list):
        for key in mapping(old) | new:
            yield from _differences(mapping(old).get(key), new.get(key), (*path, key))
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, (before, after) in enumerate(zip(old, new, strict=True)):
            yield from _differences(before, after, (*path, index))
    elif old != new:
        yield path, new


def _put(data: Any, path: KeyPath, value: object) -> None:
    for key in path[:-1]:
        data = data[key] if isinstance(key, int) else data.setdefault(key, {})
    data[path[-1]] = value


def _quoted(assignment: str) -> str:
    """For the shell of this system. Windows' own knows only double quotes."""
    if os.name != "nt":
        return shlex.quote(assignment)
    escaped = assignment.replace('"', '\\"')
    return assignment if _SAFE_ON_WINDOWS.fullmatch(assignment) else f'"{escaped}"'

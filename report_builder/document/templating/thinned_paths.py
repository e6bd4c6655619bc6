"""A path that lacks some of its solution's points tells an author who computes with it."""

from collections.abc import Callable, Iterator
from typing import Any

from report_builder.kinds.shared.runs.path import Path

CAUSE = "This path is thinned for drawing, so a sum, count, search or extreme over it can be wrong."
REMEDY = "Give the task a measure, such as {max: x} or {integral: x}, or use path.as_drawn if these points will do."


class _Watched(list[float]):
    """Its two ends, and whether it is empty, are true of the whole. Any other use is reported."""

    def __init__(self, values: list[float], report: Callable[[], None]) -> None:
        super().__init__(values)
        self._report = report

    def __bool__(self) -> bool:
        return super().__len__() > 0

    def __len__(self) -> int:
        self._report()
        return super().__len__()

    def __getitem__(self, index: Any) -> Any:
        if index not in (0, -1):
            self._report()
        return super().__getitem__(index)

    def __iter__(self) -> Iterator[float]:
        for position, value in enumerate(super().__iter__()):
            # The filter `first` stops before this.
            if position == 1:
                self._report()
            yield value

    def __contains__(self, value: object) -> bool:
        self._report()
        return super().__contains__(value)

    def index(self, *arguments: Any) -> int:
        self._report()
        return super().index(*arguments)


class _ThinnedPath(Path):
    drawn: Path

    @property
    def is_thinned(self) -> bool:
        return True

    @property
    def as_drawn(self) -> Path:
        return self.drawn


class OfferedPaths:
    """Paths as templates get them. `report` is called when one that is thinned is used as if it were whole."""

    def __init__(self) -> None:
        self.report: Callable[[], None] = lambda: None
        # By identity, since a loop may ask for one path at each of its points. An entry keeps its path alive.
        self._offered: dict[int, Path] = {}

    def offer(self, path: Path, owner: object) -> Path:
        if isinstance(owner, _ThinnedPath):
            return path
        if id(path) not in self._offered:
            self._offered[id(path)] = self._watched(path) if path.is_thinned or _is_cut(path, owner) else path
        return self._offered[id(path)]

    def _watched(self, path: Path) -> Path:
        rows = [_Watched(row, self.report) for row in path.values]
        return _ThinnedPath.model_construct(times=_Watched(path.times, self.report), values=rows, drawn=path)


def _is_cut(path: Path, owner: object) -> bool:
    """The drawing of a run that diverges stops before the run does."""
    if path is not getattr(owner, "path", None) or not path.times:
        return False
    return bool(path.times[-1] < getattr(owner, "end_time", path.times[-1]))

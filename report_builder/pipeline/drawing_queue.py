"""Plots handed to an executor, and their drawings collected when they are needed."""

from concurrent.futures import Executor, Future

from report_builder.core.digest import digest
from report_builder.pipeline.cache import Cache
from report_builder.plotting.canvas import Drawing
from report_builder.plotting.plot import Plot


def _draw(plot: Plot, key: str, cache: Cache) -> Drawing:
    from report_builder.plotting.painter import draw

    drawing = draw(plot, cache.memo)
    cache.put(key, drawing)
    return drawing


class DrawingQueue:
    """Equal plots share one drawing. Calling the queue with a plot waits for it."""

    def __init__(self, executor: Executor, cache: Cache) -> None:
        self.executor = executor
        self.cache = cache
        self.drawings: dict[str, Drawing | Future[Drawing]] = {}
        # By identity, since a digest takes every point of a plot. Holding the plot keeps its id from being reused.
        self._keys: dict[int, tuple[Plot, str]] = {}

    def request(self, plot: Plot) -> str:
        """Start drawing `plot` unless that is done or under way, and return its key."""
        key = self._key(plot)
        if key not in self.drawings:
            cached = self.cache.get(key, Drawing)
            self.drawings[key] = cached or self.executor.submit(_draw, plot, key, self.cache)
        return key

    def __call__(self, plot: Plot) -> Drawing:
        found = self.drawings[self.request(plot)]
        return found if isinstance(found, Drawing) else found.result()

    def _key(self, plot: Plot) -> str:
        if id(plot) not in self._keys:
            self._keys[id(plot)] = (plot, digest(plot.model_dump_json().encode()))
        _, key = self._keys[id(plot)]
        return key

"""Plots handed to an executor, and their drawings collected when they are needed."""

from concurrent.futures import Executor, Future

from report_builder.core.digest import digest
from report_builder.pipeline.cache import Cache
from report_builder.plotting.canvas import Drawing
from report_builder.plotting.plot import Plot


def _draw(plot: Plot, key: str, cache: Cache) -> Drawing:
    from report_builder.plotting.painter import draw

    cache.put(key, drawing := draw(plot))
    return drawing


class DrawingQueue:
    def __init__(self, executor: Executor, cache: Cache) -> None:
        self.executor, self.cache = executor, cache
        self.drawings: dict[str, Drawing | Future[Drawing]] = {}

    def request(self, plot: Plot) -> str:
        key = digest(plot.model_dump_json().encode())
        if key not in self.drawings:
            self.drawings[key] = self.cache.get(key, Drawing) or self.executor.submit(_draw, plot, key, self.cache)
        return key

    def __call__(self, plot: Plot) -> Drawing:
        found = self.drawings[self.request(plot)]
        return found if isinstance(found, Drawing) else found.result()

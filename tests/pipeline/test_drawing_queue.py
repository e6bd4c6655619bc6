from report_builder.pipeline.cache import Cache
from report_builder.pipeline.drawing_queue import DrawingQueue
from report_builder.pipeline.workers import InProcess
from report_builder.plotting.plot import Panel, Plot


def plot(label):
    return Plot(panels=[Panel(x_label=label, y_label="y")])


def test_a_plot_is_serialised_once_however_often_it_is_looked_up(monkeypatch):
    serialised = []
    serialise = Plot.model_dump_json
    monkeypatch.setattr(Plot, "model_dump_json", lambda self: serialised.append(self) or serialise(self))
    queue = DrawingQueue(InProcess(), Cache())
    figure = plot("t")
    queue.request(figure)
    assert queue(figure) is queue(figure)
    assert len(serialised) == 1


def test_equal_plots_share_a_drawing_and_others_do_not():
    queue = DrawingQueue(InProcess(), Cache())
    first = queue(plot("t"))
    assert queue(plot("t")) is first
    assert queue(plot("x")).svg != first.svg

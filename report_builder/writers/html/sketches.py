"""What figure.html and sketch.js need to let a reader draw solutions on a plot."""

import json

from report_builder.plotting.canvas import Drawing
from report_builder.plotting.plot import Plot, Sketch
from report_builder.writers.html.javascript import rates_source


def sketch_of(plot: Plot, drawing: Drawing) -> dict[str, object] | None:
    """A pad over each panel that can be sketched on, and the names of the equations if there is a choice."""
    pads = []
    choices: list[str] = []
    for number, panel in enumerate(plot.panels):
        # The script maps values to points linearly.
        if panel.sketch and not panel.log_y:
            pads.append(_pad(panel.sketch, drawing, number))
            choices = list(panel.sketch.models)
    return {"pads": pads, "choices": choices if len(choices) > 1 else []} if pads else None


def _pad(sketch: Sketch, drawing: Drawing, number: int) -> dict[str, object]:
    frame = left, top, width, height = drawing.frames[number]
    models = list(sketch.models.values())
    first = models[0]
    has_time_axis = len(first.variables) == 1
    names = [first.printed_name(name) for name in (first.time, *first.variables)[-2:]]
    systems = [
        {
            "rates": rates_source(model),
            "jumps": [[time, jump] for time, (jump,) in model.jumps.items()],
            "populations": model.populations,
        }
        for model in models
    ]
    data = {
        "names": names,
        "timed": has_time_axis,
        "frame": frame,
        "window": drawing.windows[number],
        "systems": systems,
    }
    shares = (left / drawing.width, top / drawing.height, width / drawing.width, height / drawing.height)
    return {
        "data": json.dumps(data, separators=(",", ":")),
        "names": names,
        "box": " ".join(f"{length:.3f}" for length in frame),
        "place": "left:{:.3%};top:{:.3%};width:{:.3%};height:{:.3%}".format(*shares),
    }

import re
from typing import Annotated, Literal

from pydantic import BeforeValidator

from report_builder.kinds.shared.settings import Starts, expression, limit_steps, require_starts
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.project.fields import NUMBER_OR_TEXT, Invalid, Positive, Several, Span, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings

Method = Annotated[
    Literal["euler", "improved_euler", "rk4"],
    BeforeValidator(lambda name: re.sub("[ -]", "_", str(name).lower()).replace("heun", "improved_euler")),
]


class Settings(TaskSettings):
    starts: Starts = about("The starting states.")
    span: Span = about("The time interval.")
    steps: Several[Positive] = about("The step sizes.", min_length=1, max_length=12)
    methods: Several[Method] = about("Any of euler, improved_euler and rk4.", ["euler"], min_length=1, max_length=3)
    tolerance: Annotated[str, NUMBER_OR_TEXT] = about("The error allowed: a number, or '1% of L'.", "")
    animate: int = about(
        "For two variables: animate the first run in the HTML, with a tail of this many steps.", 0, ge=0
    )
    function: str = about(
        "Name of the one-step function in the scripts.", "", pattern=r"^([A-Za-z][A-Za-z0-9_]{2,30})?$"
    )

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Node | None:
        require_starts(self.starts)
        limit_steps(self.span, self.steps, len(self.starts) * len(self.methods), "steps")
        for key in ("steps", "methods"):
            if len(set(getattr(self, key))) < len(getattr(self, key)):
                raise Invalid(f"One of the {key} is listed twice.", "Delete the repeat.", key)
        model = described_models[0].model
        if self.animate and len(model.variables) != 2:
            raise Invalid("Only a system of two variables can be animated.", "Remove animate.", "animate")
        if not self.tolerance:
            return None
        allowed = expression(
            re.sub(r"^(.*?)\s*%\s*of\s+(.*)", r"(\1)/100*(\2)", self.tolerance), described_models[0], "tolerance"
        )
        if not set(allowed.names()) <= set(model.values) or not evaluate(allowed, model.values) > 0:
            raise Invalid(
                "The tolerance must be a positive constant.", "Write a number, or 1% of a parameter.", "tolerance"
            )
        return allowed

    def script_function(self) -> str:
        return self.function


EulerTask = Task[Settings, Node | None]

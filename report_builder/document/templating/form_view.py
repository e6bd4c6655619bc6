"""`models.M.form`: findings about the equations themselves. They need no results, so a handout can use them."""

from report_builder.core.errors import InputError
from report_builder.document.templating.sandbox import Exposed
from report_builder.model import form
from report_builder.model.expressions.parser import parse
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model


class FormView(Exposed):
    def __init__(self, model: Model) -> None:
        self._model = model

    def alone(self, variable: str) -> form.Growth:
        return form.growth_alone(self._model, variable)

    def eats(self, predator: str, prey: str) -> bool:
        return form.eats(self._model, predator, prey)

    def has(self, **rates: str) -> bool:
        """Whether each variable has that rate, however it is written."""
        for variable, text in rates.items():
            formula = self._parsed(text)
            if formula is None or not form.has_rate(self._model, variable, formula):
                return False
        return True

    def subtracts(self, definition: str, variable: str, remainder: str) -> bool:
        """Whether the rate of `variable` is `remainder` less one of the model's definitions, which is positive."""
        rest = self._parsed(remainder)
        defined = [node for node in self._model.definitions if node.text == definition]
        if rest is None or not defined or not form.is_positive(self._model, defined[0]):
            return False
        return form.has_rate(self._model, variable, Node("add", (rest, Node("neg", (defined[0],)))))

    def shares(self, other: "FormView", variable: str) -> bool:
        """Whether both models give `variable` the same rate, while the variables that `other` lacks are zero."""
        return form.share_rate(self._model, _model_of(other), variable)

    def same_as(self, other: "FormView") -> bool:
        """Whether the two are one system, values included."""
        mine, theirs = self._model, _model_of(other)
        if (mine.variables, mine.rates, mine.values) == (theirs.variables, theirs.rates, theirs.values):
            return True
        return mine.variables == theirs.variables and all(self.shares(other, name) for name in mine.variables)

    def written_as(self, other: "FormView") -> bool:
        """Whether the two have the same equations, whatever their values."""
        mine, theirs = self._model, _model_of(other)
        if mine.variables != theirs.variables:
            return False
        return mine.rates == theirs.rates or all(map(form.are_equal, mine.rates, theirs.rates))

    def _parsed(self, text: str) -> Node | None:
        """None if it cannot be read in this model's names, as after an edit that removes a parameter."""
        model = self._model
        try:
            return parse(str(text), model.values, variables=model.variables, time=model.time)
        except InputError:
            return None


def _model_of(view: object) -> Model:
    if not isinstance(view, FormView):
        raise InputError("A form can be compared only with another form.", "Write models.NAME.form.")
    return view._model

"""What templates see of a model, with the author's words made safe."""

import math
import re
from dataclasses import replace

from report_builder.core import numbers
from report_builder.core.records import State
from report_builder.document.armour import armour
from report_builder.document.templating import phrases
from report_builder.document.templating.form_view import FormView
from report_builder.document.templating.formula_values import Point, read_formula, value_of
from report_builder.document.templating.long_numbers import Shortened
from report_builder.document.templating.names import Names, slug
from report_builder.document.templating.revision import Expression
from report_builder.document.templating.sandbox import Exposed
from report_builder.document.templating.unit_words import singular, unit_words, with_counted, with_raised_powers
from report_builder.kinds.shared.plane.names import nullcline_letters
from report_builder.mathematics.symbolic.printing import Printer
from report_builder.mathematics.symbolic.terms import differential
from report_builder.model.expressions.domain import can_jump, restricted_parts
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.latex import fenced, latex, matrix
from report_builder.model.expressions.names import PRIME, name_tex, split_derivative
from report_builder.model.expressions.tree import Node, unit_step
from report_builder.model.uniqueness import can_leave
from report_builder.project.models import DescribedModel, counted_words

# Fewer individuals than this would round to one, which the plural label does not fit.
_FEWEST_COUNTED = 1.5
# A side with more printed characters than this may not fit a line, and aligned equations cannot break.
_LONGEST_ALIGNED = 45
# An earlier task's result is printed as it is up to so many characters, and otherwise to so many digits.
_LONGEST_BORROWED = 12
_BORROWED_DIGITS = 7
_UNROUNDED = ", used without rounding"
# What would be read as LaTeX or Markdown in the words for it.
_IN_A_FORMULA = re.compile(r"[^\w ,.'’“”()-]|_")
_NOT_PRINTED = re.compile(r"\\[a-z]+|[{}_^ ]")
# A title that ends so is a noun that takes "the". Any other, such as "Two compartments", is quoted.
_TAKES_AN_ARTICLE = re.compile(r"(?:the )?(.*\b(?:model|system|equations?))", re.IGNORECASE)


def _of_the(title: str) -> str:
    """' of the lion equation', for a caption."""
    noun = _TAKES_AN_ARTICLE.fullmatch(title)
    if noun and not re.match(r"\w+[’']s ", noun[1]):
        return f" of the {noun[1]}"
    return f" of “{title}”" if title else ""


class Quantity(Exposed):
    """The time, a variable, a quantity or a parameter. `size` is the number of individuals in one unit."""

    def __init__(self, described: DescribedModel, name: str) -> None:
        self._described = described
        self.name = name
        self.tex = described.model.symbol_of(name)
        self.value = described.model.values.get(name)
        if name in described.variables or name in described.quantities:
            label = described.entry(name).label
            unit = described.entry(name).unit
            self.size = described.unit_size(name)
        else:
            label = described.meanings.get(name, "")
            unit = described.time_unit if name == described.model.time else ""
            self.size = None
        self.label = armour(label)
        self.unit = armour(with_raised_powers(unit))
        self.one = armour(with_raised_powers(singular(unit)))
        self.called = self.label or f"${self.tex}$"

    def amount(self, value: float, digits: int = 4) -> str:
        """'5.442 dozen', '3.674 years'."""
        is_group_word = self.size and (" " not in self.unit or not counted_words(self.unit))
        unit = self.one if value == 1 or is_group_word else self.unit
        return f"${phrases.num(value, digits)}$ {unit}".strip()

    def _amount_of_them(self, value: float, digits: int) -> str:
        return f"{self.amount(value, digits)} {self.label if self.size else ''}".strip()

    def count(self, value: float) -> str:
        """'84 deer' where the unit is a small group and the count is whole; otherwise the amount."""
        return armour(self._described.head_count(self.name, value)) or self._amount_of_them(value, 6)

    def miscount(self, value: float) -> float | None:
        """What a student types for `value` who forgets to convert a count to the unit, where that is likely."""
        size = self._described.small_group(self.name)
        return value * size if size and value > 0 else None

    def about(self, value: float) -> str:
        """'about 65 deer', for a reader who thinks in animals."""
        if not (self.size and self.label) or value * self.size < _FEWEST_COUNTED:
            return self._amount_of_them(value, 3)
        rounded = numbers.to_figures(value * self.size, 3)
        return f"about {rounded:,.0f} {self.label}"


class ModelView(Exposed):
    def __init__(self, described: DescribedModel, shows_results: bool = False) -> None:
        model = described.model
        self._shows_results = shows_results
        self._described = described
        self._model = model
        self.name = described.name
        self.slug = slug(described.name)
        self.title = armour(described.title or described.name.replace("_", " "))
        self.titled = bool(described.title)
        self.whose = _of_the(armour(described.title))
        self.populations = described.populations
        # The parameters whose values an earlier task finds.
        self.borrowed = list(described.borrowed)
        self.autonomous = model.autonomous
        self.size = len(model.variables)
        self.unknowns = list(model.orders)
        # One equation of second or higher order, whose state is its unknown and that unknown's derivatives.
        self.is_higher_order = len(self.unknowns) == 1 < self.size
        self.form = FormView(model)
        self.time = Quantity(described, model.time)
        self.variables = [Quantity(described, name) for name in model.variables]
        self.parameters = [Quantity(described, name) for name in model.values]
        self.quantities = [Quantity(described, name) for name, _ in model.quantities]
        derived = {name: Quantity(described, name) for name in model.derived}
        self.var = Names({variable.name: variable for variable in self.variables}, derived)
        self.sym = Names(model.symbols)
        self.value = Names(model.values)
        self.state = phrases.as_point([quantity.tex for quantity in self.variables])
        self.nullcline_letters = nullcline_letters(model)
        self.step = model.step_symbol
        self.function = name_tex(model.unused("f", "F", "g"))

    @property
    def iterate(self) -> str:
        """The symbol that takes the subscript n in a recurrence."""
        first = self.variables[0].tex
        if len(self.unknowns) > 1 or "_" in first:
            return r"\mathbf{u}"
        if self.size == 1:
            return first
        return rf"\mathbf{{{first}}}" if len(first) == 1 else rf"\boldsymbol{{{first}}}"

    # Expressions

    def name_tex(self, name: str) -> str:
        return name_tex(name)

    def tex_of(self, name: str) -> str:
        """A name as this model prints it, whether or not it is one of its own."""
        return self._model.symbol_of(name)

    def factor_tex(self, node: Node) -> str:
        """In parentheses if it is a sum."""
        return fenced(self.tex(node)) if node.op == "add" else self.tex(node)

    def differential(self, coefficient: Node, variable: str) -> str:
        """coefficient d(variable), with dy/h for a coefficient of 1/h."""
        return Printer(self._model.symbols).term(differential(coefficient, variable))

    def letter(self, *choices: str) -> str:
        """The first that the model does not use."""
        return name_tex(self._model.unused(*choices))

    def tex(self, node: Node) -> str:
        return Expression(self._model.tex(node))

    def inline(self, node: Node) -> str:
        return Expression(self._model.tex(node, inline=True))

    def chain(self, nodes: list[Node], inline: bool = False, ending: str = "") -> str:
        """Equal expressions joined by equals signs, without one that would print as another does."""
        write = self.inline if inline else self._model.tex_with_rates
        return " = ".join(dict.fromkeys(filter(None, [*map(write, nodes), ending])))

    def equated(self, nodes: list[Node], inline: bool = False) -> str:
        """A `chain` that opens with its sign. Long numbers are rounded, and the signs are approximate from there on."""
        write = self.inline if inline else self._model.tex_with_rates
        signs: dict[str, str] = {}
        sign = "="
        for short in map(Shortened, nodes):
            sign = r"\approx" if short.is_rounded else sign
            signs.setdefault(write(short.node), sign)
        return " ".join(f"{sign} {formula}" for formula, sign in signs.items())

    def in_short(self, node: Node) -> str:
        """For a sentence: '$2 y$', or 'about $0.709386 y$' where a long number is rounded."""
        short = Shortened(node)
        return f"{'about ' if short.is_rounded else ''}${self.inline(short.node)}$"

    def shortened(self, node: Node) -> Node:
        """With its long numbers rounded. `is_rounded` says whether that changes its value."""
        return Shortened(node).node

    def is_rounded(self, node: Node) -> bool:
        return Shortened(node).is_rounded

    def decimal(self, node: Node) -> str:
        """What follows a constant such as 1/3 to give it in decimals. Empty for a plain number, or with names."""
        if node.names() or all(part.op in ("number", "neg") for part in node.walk()):
            return ""
        value = evaluate(node)
        sign = "=" if numbers.to_figures(value, 4) == value else r"\approx"
        return f" {sign} {phrases.num(value)}"

    def uses(self, node: Node, name: str) -> bool:
        return name in node.names()

    def point(self, nodes: list[Node]) -> str:
        return phrases.as_point([self.inline(node) for node in nodes])

    def display_point(self, nodes: list[Node]) -> str:
        return fenced(", ".join(map(self.tex, nodes)))

    def matrix(self, rows: list[list[Node | float]]) -> str:
        return matrix([[self._entry(entry) for entry in row] for row in rows])

    def _entry(self, entry: Node | float) -> str:
        return self.inline(entry) if isinstance(entry, Node) else phrases.num(entry)

    def at(self, node: Node) -> float | None:
        """The value of an expression in the parameters."""
        value = evaluate(node, self._model.values)
        return value if math.isfinite(value) else None

    def evaluate(self, text: str, /, at: Point | None = None, **extra: float | None) -> float | None:
        """The value of a formula in the model's names, `at` a state. `extra` adds names, or replaces values."""
        return value_of(self._model, text, at, extra)

    def formula(self, text: str, *new: str) -> str:
        """The LaTeX of the same formula, which may also use the `new` names."""
        return self.tex(read_formula(self._model, str(text), tuple(map(str, new))))

    # The equations

    def derivative(self, index: int = 0, inline: bool = False) -> str:
        variable = self.variables[index].name
        if split_derivative(variable)[1]:
            return self.tex_of(variable + PRIME)
        top = f"d{self.variables[index].tex}"
        bottom = f"d{self.time.tex}"
        return f"{top}/{bottom}" if inline else rf"\frac{{{top}}}{{{bottom}}}"

    def rate(self, index: int = 0) -> str:
        return self.tex(self._model.rates[index])

    @property
    def shows_its_rates(self) -> bool:
        """Whether each equation is of first order, with its derivative alone on the left."""
        lefts = [equation.left.text for equation in self._model.equations if not equation.written]
        return lefts == [variable + PRIME for variable in self._model.variables]

    @property
    def first_order(self) -> str:
        """The model solved for the derivative of its state."""
        if self.size == 1:
            return f"{self.tex_of(self.unknowns[0] + PRIME)} = {self.rate()}"
        state = matrix([[variable.tex] for variable in self.variables])
        rates = matrix([[self.inline(rate)] for rate in self._model.rates])
        return rf"\frac{{d}}{{d{self.time.tex}}}{state} = {rates}"

    @property
    def unit_steps(self) -> list[str]:
        """u(t), in each letter that the equations use for the unit step."""
        time = Node("name", text=self.time.name)
        letters = [node.text for rate in self._model.rates for node in rate.walk() if node.is_step]
        return list(dict.fromkeys(self.tex(unit_step(time, letter)) for letter in letters))

    @property
    def has_impulses(self) -> bool:
        return bool(self._model.jumps)

    def has_impulse_at(self, time: Node) -> bool:
        value = evaluate(time, self._model.values)
        return any(math.isclose(value, moment) for moment in self._model.jumps)

    def rate_in_numbers(self, index: int = 0) -> str:
        return self.tex(self._model.in_numbers().rates[index])

    def definition(self, name: str, inline: bool = False) -> str:
        """'H(x) = ...' for a definition, and 'E = ...' for a quantity."""
        by_name = {key: Node("defined", (formula,), key) for key, formula in self._model.quantities}
        by_name |= {node.text: node for node in self._model.definitions}
        return f"{self.tex(by_name[name])} = {self._model.tex(by_name[name].args[0], inline=inline)}"

    def quantities_under(self, name: str) -> list[str]:
        """The other quantities that a reader needs in order to read the formula of this one."""
        return self.quantities_in(self._model.formula_of(name))

    def quantities_in(self, tree: Node) -> list[str]:
        return self._model.quantities_among(node.text for node in tree.walk() if node.op == "defined")

    def zeros_under(self, name: str) -> list[str]:
        """The parameters that are zero in a quantity or in the rates of its variables, whose terms its rate drops."""
        model = self._model
        own = model.formula_of(name).expanded().names()
        rates = [model.formula_of(variable + "'").expanded() for variable in model.variables if variable in own]
        used = set(own).union(*(rate.names() for rate in rates))
        return [parameter for parameter, value in model.values.items() if value == 0 and parameter in used]

    def can_jump(self, name: str) -> bool:
        return can_jump(self._model.formula_of(name))

    def can_lack_a_value(self, name: str) -> bool:
        """Whether a quantity divides by a variable, or takes a logarithm, root or tangent of one."""
        varying = {self._model.time, *self._model.variables}
        return any(varying.intersection(part.names()) for part in restricted_parts(self._model.formula_of(name)))

    @property
    def equations(self) -> str:
        """The whole model as it was typed, with its definitions, for a display."""
        rows = self._model.equations_tex()
        definitions = [self.definition(node.text) for node in self._model.definitions]
        longest = max(len(_NOT_PRINTED.sub("", side)) for row in rows for side in row)
        if len(rows) == 1 or longest > _LONGEST_ALIGNED:
            equations = [f"{left} = {right}" for left, right in rows]
            return r", \qquad ".join([*equations, *definitions])
        aligned = r" \\ ".join(f"{left} &= {right}" for left, right in rows)
        return r" \qquad ".join([rf"\begin{{aligned}}{aligned}\end{{aligned}}", *definitions])

    # Values

    def with_typed(self, values: dict[str, Node]) -> "ModelView":
        """The model as one run of a task has it."""
        if not values:
            return self
        model = replace(self._model, parameters=tuple((dict(self._model.parameters) | values).items()))
        borrowed = {name: called for name, called in self._described.borrowed.items() if name not in values}
        return ModelView(replace(self._described, model=model, borrowed=borrowed), self._shows_results)

    def given(self, name: str) -> str:
        """'r = 0.65', with the value as it was typed. One that an earlier task finds is kept from the handout."""
        formula, words = self._given(name)
        # Words in a formula cannot go on to the next line, and these would not fit a phone's.
        words = words.replace(_UNROUNDED, "")
        return rf"{formula} \text{{ {_IN_A_FORMULA.sub(' ', words)}}}" if words else formula

    def stated(self, name: str) -> str:
        """The same for a sentence, in which words stand outside the formula and so can go on to the next line."""
        formula, words = self._given(name)
        return f"${formula}$ {armour(words)}".strip()

    def _given(self, name: str) -> tuple[str, str]:
        symbol = self.sym[name]
        exact = latex(dict(self._model.parameters)[name], inline=True)
        called = self._described.borrowed.get(name)
        if not called:
            return f"{symbol} = {exact}", ""
        if not self._shows_results:
            return symbol, f"equal to {called}"
        if len(_NOT_PRINTED.sub("", exact)) <= _LONGEST_BORROWED:
            return f"{symbol} = {exact}", f"({called})"
        value = self._model.values[name]
        shown = phrases.num(value, _BORROWED_DIGITS)
        if numbers.to_figures(value, _BORROWED_DIGITS) == value:
            return f"{symbol} = {shown}", f"({called})"
        return rf"{symbol} \approx {shown}", f"({called}{_UNROUNDED})"

    @property
    def values(self) -> str:
        return phrases.series(map(self.stated, self._model.values))

    def start(self, state: State, time: float = 0) -> str:
        when = phrases.given(time)
        return phrases.series(f"${self.sym[name]}({when}) = {phrases.given(x)}$" for name, x in state.items())

    def start_in_decimals(self, state: State, time: float) -> str:
        when = phrases.num(time, 6)
        return phrases.series(f"${self.sym[name]}({when}) = {phrases.dec(x)}$" for name, x in state.items())

    def origin(self, state: State) -> str:
        """'84 deer', or the state as a number or a point."""
        if self.size > 1:
            return f"${phrases.given_point(state)}$"
        (variable,) = self.variables
        if variable.size and variable.label:
            return variable.count(*state.values())
        return f"${self.state} = {phrases.given_point(state)}$"

    def can_leave(self, equilibrium: State) -> bool:
        return can_leave(self._model, equilibrium)

    def unit_of_integral(self, name: str) -> str:
        """Of a variable or quantity over the time. Empty unless both have a unit, and the two do not cancel."""
        own = self._described.entry(name).unit if name else ""
        time = self._described.time_unit
        if not (own and time):
            return ""
        words = self.unit({own: "2"} if own == time else {own: "1", time: "1"})
        return "" if words == self.unit({}) else words

    def unit(self, powers: dict[str, str] | None) -> str:
        return unit_words(with_counted(powers, self._described), self._described.time_unit, self._model.symbols)

"""The working of a problem that is solved by the Laplace transform."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.mathematics.textbook.findings import Equality, Formulas
from report_builder.model.equations import Equation
from report_builder.model.expressions.tree import ONE, Node, factors_of, name, unit_step


class ForcingTerm(Record):
    """All of an equation's forcing that begins at one time, or one impulse.

    A step is `rewritten` as h(t - a) u(t - a), with h(t) as `undelayed`. An impulse has its size there.
    The `delay` a gives the transform its `factor` e^(-as).
    """

    kind: Literal["plain", "step", "impulse"]
    term: Node
    rewritten: Node
    undelayed: Node
    delay: Node
    factor: Node
    transform: Node

    @property
    def needs_shifting(self) -> bool:
        """Whether a step switches on anything but a constant."""
        return self.kind == "step" and bool(self.undelayed.names())


class TransformedEquation(Record):
    """`standard` has the unknowns on the left and the `forcing` on the right; `collected` has their transforms so.

    It `is_as_typed` if each side has the terms that the author gave it, in whatever order.
    """

    standard: Equality
    is_as_typed: bool
    forcing: list[ForcingTerm]
    transformed: Equality
    collected: Equality

    @property
    def collects(self) -> bool:
        """Whether collecting terms does more than put them in another order."""
        return terms_by_side(self.transformed) != terms_by_side(self.collected)


def terms_by_side(equality: Equality | Equation) -> list[set[Node]]:
    sides = map(_in_one_order, (equality.left, equality.right))
    return [set(side.args) if side.op == "add" else {side} for side in sides]


def _in_one_order(node: Node) -> Node:
    """Products that differ only in the order of their factors become the same."""
    if node.op == "mul":
        return Node("mul", tuple(sorted(map(_in_one_order, factors_of(node)), key=repr)))
    return Node(node.op, tuple(map(_in_one_order, node.args)), node.text)


class Split(Record):
    """Partial fractions: their `form` in letters, the equation `cleared` of denominators, and the letters' values."""

    form: Node
    cleared: Equality
    values: dict[str, Node]


class Entry(Record):
    """A line of the table of transforms, and the multiple of it that is needed."""

    size: Node
    transform: Node
    inverse: Node

    @property
    def is_subtracted(self) -> bool:
        return self.size.op == "neg"

    @property
    def multiple(self) -> Node | None:
        """The size without its minus; None if that is 1."""
        unsigned = self.size.args[0] if self.is_subtracted else self.size
        return None if unsigned == ONE else unsigned

    @property
    def base(self) -> Node:
        """The denominator, without its power."""
        below = self.transform.args[1]
        return below.args[0] if below.op == "pow" else below

    @property
    def is_repeated_quadratic(self) -> bool:
        is_wave = any(node.text in ("sin", "cos") for node in self.inverse.walk())
        return is_wave and self.transform.args[1].op == "pow"

    @property
    def is_shifted(self) -> bool:
        """Whether it is another line times an exponential."""
        return self.inverse.op != "call" and any(node.text == "exp" for node in self.inverse.walk())


class Part(Record):
    """The transform `name` is a `fraction` in s, and belongs to `function`, which is `inverse`.

    Over a power of one factor it needs no `split`: its numerator is `regrouped` in powers of that factor.
    """

    name: str
    function: str
    fraction: Node
    split: Split | None
    regrouped: Equality | None
    squares: list[Equality]
    entries: list[Entry]
    inverse: Node

    @property
    def is_in_table(self) -> bool:
        """Whether its one line can be seen without rewriting the fraction."""
        entry, *others = self.entries
        if others or self.squares:
            return False
        above, below = entry.transform.args
        unsigned = self.fraction.args[0] if self.fraction.op == "neg" else self.fraction
        return unsigned.args[1] == below and (above == ONE or entry.multiple is None)

    @property
    def is_one_line(self) -> bool:
        """Whether it is a line of the table, with no multiple."""
        return [entry.size for entry in self.entries] == [ONE]

    @property
    def is_hyperbolic(self) -> bool:
        """Whether it is over s^2 - a^2, for which a table may have lines of its own."""
        belows = [entry.transform.args[1] for entry in self.entries]
        if len(belows) != 2 or any(below.op != "add" for below in belows):
            return False
        minus, plus = belows
        return minus.args[1:] == (Node("neg", plus.args[1:]),)


class Transform(Record):
    """The transform `name` of an unknown, and the unknown itself, in terms of the parts and their functions."""

    name: str
    in_parts: Node
    inverted: Node


class Piece(Record):
    """The solution from `start` until the next piece."""

    start: Node
    formulas: Formulas


class Slip(Record):
    """The answer after a usual mistake."""

    name: Literal["forcing_not_shifted", "inverse_not_shifted", "no_steps", "initial_sign"]
    formulas: Formulas


class Misreading(Record):
    """A line of the table with a wrong `inverse`, and the answer that follows if it has no constants to be found."""

    transform: Node
    inverse: Node
    formulas: Formulas

    @property
    def leads_further(self) -> bool:
        """Whether there is an answer, and it is more than the wrong inverse itself."""
        return any(formula != self.inverse for formula in self.formulas.values())


class LaplaceWorking(Record):
    """The working is in `clock`, the time since `start`, and `variable` is that of the transforms.

    The `initial` values are constants unless there is just one set of them. `derivatives` holds the transform of each
    derivative in the equations. Each answer has its `pieces`, unless nothing happens after the start.
    There is a `misreading` only where there are no `slips`.
    """

    family: Literal["laplace"] = "laplace"
    start: Node
    clock: str
    variable: str
    initial: Formulas
    derivatives: Formulas
    equations: list[TransformedEquation]
    determinant: Node
    transforms: dict[str, Transform]
    parts: list[Part]
    pieces: list[list[Piece]]
    slips: list[Slip]
    misreading: Misreading | None

    @property
    def has_constants(self) -> bool:
        return any(value.names() for value in self.initial.values())

    @property
    def forcing(self) -> list[ForcingTerm]:
        return [term for equation in self.equations for term in equation.forcing]

    @property
    def distinct_forcing(self) -> list[ForcingTerm]:
        return list({term.term: term for term in self.forcing}.values())

    @property
    def has_steps(self) -> bool:
        return any(term.kind == "step" for term in self.forcing)

    @property
    def has_delayed_parts(self) -> bool:
        """If not, each part is the whole transform of an unknown."""
        return any(part.function not in self.transforms for part in self.parts)

    @property
    def collects(self) -> bool:
        """Whether collecting terms changes any transformed equation."""
        return any(equation.collects for equation in self.equations)

    @property
    def has_impulse_at_start(self) -> bool:
        return any(term.kind == "impulse" and term.delay.is_zero for term in self.forcing)

    @property
    def shifts_forcing(self) -> bool:
        return any(term.needs_shifting for term in self.forcing)

    @property
    def rewrites_forcing(self) -> bool:
        """Whether what multiplies some step is not yet in terms of the step's argument."""
        return any(term.needs_shifting and term.term != term.rewritten for term in self.forcing)

    @property
    def divides_term_by_term(self) -> bool:
        """Whether dividing the one collected equation through already gives the lines of the table."""
        if len(self.equations) > 1 or self.has_delayed_parts or len(self.parts) != 1:
            return False
        (part,) = self.parts
        bases = {entry.base for entry in part.entries}
        return len(part.entries) > 1 and not part.squares and bases in ({name(self.variable)}, {self.determinant})

    def new_entries(self, part: Part) -> list[Entry]:
        """Its lines of the table that no earlier part has shown."""
        earlier = self.parts[: self.parts.index(part)]
        shown = [entry.transform for each in earlier for entry in each.entries]
        return [entry for entry in part.entries if entry.transform not in shown]

    def new_squares(self, part: Part) -> list[Equality]:
        """Those that no earlier part has completed."""
        shown = [square for each in self.parts[: self.parts.index(part)] for square in each.squares]
        return [square for square in part.squares if square not in shown]

    def twin(self, part: Part) -> Part | None:
        """An earlier part with the same fraction."""
        return next((each for each in self.parts[: self.parts.index(part)] if each.fraction == part.fraction), None)

    def step(self, time: str) -> Node:
        return unit_step(name(time))

    def elapsed(self, time: str) -> Node:
        """The clock, in the problem's own `time`."""
        return Node("add", (name(time), self.start.args[0] if self.start.op == "neg" else Node("neg", (self.start,))))

    def by_steps(self, formula: Node) -> list[Node]:
        """What needs no step, and then each term that has one."""
        terms = formula.args if formula.op == "add" else (formula,)
        switched = [term for term in terms if any(node.is_step for node in term.walk())]
        plain = tuple(term for term in terms if term not in switched)
        return [Node("add", plain), *switched] if plain else switched

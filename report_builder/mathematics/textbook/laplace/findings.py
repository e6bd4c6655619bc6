"""The working of a problem that is solved by the Laplace transform."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.mathematics.textbook.findings import Equality, Formulas
from report_builder.model.expressions.tree import ONE, Node, name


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
    """`standard` has the unknowns on the left and the `forcing` on the right; `collected` has their transforms so."""

    standard: Equality
    forcing: list[ForcingTerm]
    transformed: Equality
    collected: Equality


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
    def is_repeated_quadratic(self) -> bool:
        is_wave = any(node.text in ("sin", "cos") for node in self.inverse.walk())
        return is_wave and self.transform.args[1].op == "pow"

    @property
    def is_shifted(self) -> bool:
        """Whether it is another line times an exponential."""
        return self.inverse.op != "call" and any(node.text == "exp" for node in self.inverse.walk())


class Part(Record):
    """The transform `name` is a `fraction` in s, and belongs to `function`, which is `inverse`."""

    name: str
    function: str
    fraction: Node
    split: Split | None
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
    """What comes of taking g(t) u(t - a) for g(t - a) u(t - a), of the converse, or of adding the initial values."""

    name: Literal["forcing_not_shifted", "inverse_not_shifted", "initial_sign"]
    formulas: Formulas


class LaplaceWorking(Record):
    """The working is in `clock`, the time since `start`, and `variable` is that of the transforms.

    The `initial` values are constants unless there is just one set of them. `derivatives` holds the transform of each
    derivative in the equations. Each answer has its `pieces`, unless nothing happens after the start.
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

    @property
    def has_constants(self) -> bool:
        return any(value.names() for value in self.initial.values())

    @property
    def forcing(self) -> list[ForcingTerm]:
        return [term for equation in self.equations for term in equation.forcing]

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
        return any(equation.collected != equation.transformed for equation in self.equations)

    @property
    def has_impulse_at_start(self) -> bool:
        return any(term.kind == "impulse" and term.delay.is_zero for term in self.forcing)

    @property
    def shifts_forcing(self) -> bool:
        return any(term.needs_shifting for term in self.forcing)

    def elapsed(self, time: str) -> Node:
        """The clock, in the problem's own `time`."""
        return Node("add", (name(time), self.start.args[0] if self.start.op == "neg" else Node("neg", (self.start,))))

    def by_steps(self, formula: Node) -> list[Node]:
        """What needs no step, and then each term that has one."""
        terms = formula.args if formula.op == "add" else (formula,)
        switched = [term for term in terms if any(node.is_step for node in term.walk())]
        plain = tuple(term for term in terms if term not in switched)
        return [Node("add", plain), *switched] if plain else switched

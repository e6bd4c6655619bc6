"""Which variable oscillates, and whether it is damped and forced: all that a question needs, without any algebra."""

import math
from collections.abc import Iterable
from contextlib import suppress
from itertools import count, permutations

from report_builder.core.errors import InputError
from report_builder.mathematics.oscillator.findings import Letters, Reading
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.folding import with_values
from report_builder.model.expressions.names import name_tex
from report_builder.model.expressions.tree import ZERO, Node, name
from report_builder.model.linear_terms import NotLinear, collect, difference
from report_builder.model.system import Model

# In order of preference.
_LETTERS = {
    "natural_frequency": ("omega_0", "omega_n", "Omega_0"),
    "period": ("T", "T_0"),
    "quasi_frequency": ("mu", "omega_d"),
    "damping_ratio": ("zeta", "xi"),
    "root": ("r", "s", "lambda"),
    "frequency": ("omega", "Omega"),
    "amplitude": ("A", "X", "B"),
    "phase": ("phi", "psi"),
    "free_amplitude": ("R", "B", "D"),
    "free_phase": ("delta", "eta"),
}
_CONSTANTS = [(f"{letter}1", f"{letter}2") for letter in "CKD"]
_PARTS = [("a", "b"), ("p", "q"), ("alpha", "beta")]


def read(model: Model) -> Reading:
    """Of a model with two variables. Raises InputError unless it is linear, with constant coefficients."""
    position, velocity = _position_and_velocity(model)
    typed = model.rates[model.variables.index(velocity)].expanded()
    acceleration = _without_zeros(typed, model)
    damping, stiffness = (_coefficient(acceleration, variable, model) for variable in (velocity, position))
    forcing = with_values(acceleration, dict.fromkeys(model.variables, ZERO))
    forcing = _without_still_waves(forcing, model)
    scale = _without_zeros(model.rates[model.variables.index(position)].expanded(), model)
    frequency_parameter = _frequency_parameter(forcing, model, [*damping.names(), *stiffness.names(), *scale.names()])
    return Reading(
        position=position,
        velocity=velocity,
        is_damped=evaluate(damping, model.values) != 0,
        is_forced=model.time in forcing.names(),
        damping_parameter=_damping_parameter(typed, model, velocity, [*stiffness.names(), *scale.names()]),
        frequency_parameter=frequency_parameter,
        letters=_letters(model, frequency_parameter if _is_the_frequency(frequency_parameter, forcing, model) else ""),
    )


def _without_zeros(node: Node, model: Model, spared: str = "") -> Node:
    return with_values(node, {key: ZERO for key, value in model.values.items() if not value and key != spared})


def _without_still_waves(node: Node, model: Model) -> Node:
    """Without the terms that a factor of zero removes, such as 0 cos(t) and (a - b) cos(t) for equal a and b."""
    if node.op == "mul" and any(_is_zero_constant(factor, model) for factor in node.args):
        return ZERO
    return Node(node.op, tuple(_without_still_waves(arg, model) for arg in node.args), node.text)


def _is_zero_constant(node: Node, model: Model) -> bool:
    return model.time not in node.names() and evaluate(node, model.values) == 0


def _position_and_velocity(model: Model) -> tuple[str, str]:
    rates = {variable: rate.expanded() for variable, rate in zip(model.variables, model.rates, strict=True)}
    pairs = list(permutations(model.variables, 2))
    scaled = {(first, second): _multiple(rates[first], second, model) for first, second in pairs}
    plain = [(first, second) for first, second in pairs if rates[first] == name(second)]
    if not any(scaled.values()):
        raise InputError(
            "Neither variable's rate is a multiple of the other variable, so this is not one second-order equation.",
            "Write it as x' = v, v' = ..., or use kind: closed_form or equilibria for a system.",
        )
    # Of x' = p/m and p' = -k x, the position is the one whose rate has the sign of the other.
    return plain[0] if plain else max(pairs, key=lambda pair: (scaled[pair] != 0, scaled[pair] > 0))


def _multiple(rate: Node, variable: str, model: Model) -> float:
    """The constant that the rate is of the variable, or zero if it is no such multiple."""
    try:
        linear = collect(_without_zeros(rate, model), variable)
    except NotLinear:
        return 0
    factor = difference(linear.coefficients, [])
    return evaluate(factor, model.values) if _is_constant(factor, model) and not linear.others else 0


def _is_constant(node: Node, model: Model) -> bool:
    return set(node.names()) <= set(model.values)


def _coefficient(acceleration: Node, variable: str, model: Model) -> Node:
    try:
        coefficient = difference(collect(acceleration, variable).coefficients, [])
    except NotLinear:
        raise _nonlinear(variable) from None
    if set(coefficient.names()) & set(model.variables):
        raise _nonlinear(variable)
    if model.time in coefficient.names():
        raise InputError(
            f"The coefficient of {variable} depends on {model.time}, and an oscillator task needs constant ones.",
            "Use kind: closed_form for a formula, or simulate to follow a solution.",
        )
    return coefficient


def _nonlinear(variable: str) -> InputError:
    return InputError(
        f"The equation is not linear in {variable}, and an oscillator task needs a linear one.",
        "Use kind: simulate to follow a solution, or type the linear approximation, such as theta for sin(theta).",
    )


def _damping_parameter(acceleration: Node, model: Model, velocity: str, taken: list[str]) -> str:
    found = []
    for parameter in (key for key in model.values if key not in taken):
        kept = _without_zeros(acceleration, model, spared=parameter)
        # One that is zero may switch on a term of another kind.
        with suppress(InputError):
            coefficients = {variable: _coefficient(kept, variable, model) for variable in model.variables}
            damping = coefficients.pop(velocity)
            (stiffness,) = coefficients.values()
            if parameter not in stiffness.names() and _can_be_solved_for(damping, parameter, model):
                found.append(parameter)
    return found[0] if len(found) == 1 else ""


def _frequencies(forcing: Node, model: Model) -> list[Node]:
    found = []
    for wave in (part for part in forcing.walk() if part.op == "call" and model.time in part.names()):
        with suppress(NotLinear):
            found.append(difference(collect(wave.args[0], model.time).coefficients, []))
    return found


def _frequency_parameter(forcing: Node, model: Model, taken: list[str]) -> str:
    """Of several, as in cos(n w t), the one that occurs most often: the size of the force may hold it too."""
    frequencies = _frequencies(forcing, model)
    named = dict.fromkeys(key for frequency in frequencies for key in frequency.names() if key not in taken)
    usable = [key for key in reversed(named) if all(_can_be_solved_for(each, key, model) for each in frequencies)]
    return max(usable, key=lambda key: list(forcing.walk()).count(name(key)), default="")


def _is_the_frequency(parameter: str, forcing: Node, model: Model) -> bool:
    """Whether the forcing has the parameter itself for its frequency, as cos(w t) has and cos(w t)^2 has not."""
    if not parameter or model.values[parameter] <= 0:
        return False
    parts = (part for part in forcing.walk() if part.op in ("mul", "pow"))
    waves_multiply = any(sum(model.time in arg.names() for arg in part.args) > (part.op == "mul") for part in parts)
    return set(_frequencies(forcing, model)) == {name(parameter)} and not waves_multiply


def _can_be_solved_for(node: Node, parameter: str, model: Model) -> bool:
    """Whether `node` is linear in the parameter, or inversely proportional to it."""
    if parameter not in node.names() or not _is_constant(node, model):
        return False
    at_one, at_two = (evaluate(node, model.values | {parameter: value}) for value in (1, 2))
    try:
        return bool(collect(node, parameter).coefficients) and at_one != at_two
    except NotLinear:
        return at_one != 0 and math.isclose(at_one, 2 * at_two)


def _letters(model: Model, frequency: str) -> Letters:
    taken = set(model.symbols.values())
    letters = {role: _unused(zip(choices), choices[:1], taken)[0] for role, choices in _LETTERS.items()}
    letters["first_constant"], letters["second_constant"] = _unused(_CONSTANTS, ("C", "K"), taken)
    letters["cosine_part"], letters["sine_part"] = _unused(_PARTS, ("a", "b"), taken)
    return Letters(**letters | ({"frequency": frequency} if frequency else {}))


def _unused(choices: Iterable[tuple[str, ...]], stems: tuple[str, ...], taken: set[str]) -> tuple[str, ...]:
    """The first group of names that is free, which is then taken. As a last resort the `stems` are numbered."""

    def is_free(group: tuple[str, ...]) -> bool:
        return taken.isdisjoint(map(name_tex, group))

    numbered = (tuple(f"{stem.partition('_')[0]}_{index}" for stem in stems) for index in count(1))
    chosen = next(filter(is_free, choices), None) or next(filter(is_free, numbered))
    taken.update(map(name_tex, chosen))
    return chosen

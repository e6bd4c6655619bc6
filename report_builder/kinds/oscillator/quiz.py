"""The numbers of an oscillator's answer box, as questions that stand alone."""

from report_builder.kinds.oscillator.settings import OscillatorTask, Part, problem_of
from report_builder.kinds.shared.findings import Answer
from report_builder.mathematics.oscillator.findings import Analysis, Quantity
from report_builder.model.expressions.names import name_tex

# The name of an answer, the words that ask for it, and its quantity if there is one.
_Row = tuple[str, str, Quantity | None]

# The answers of each part of the question.
_ANSWERS: dict[Part, tuple[str, ...]] = {
    "frequency": ("natural frequency", "period"),
    "damping": ("critical damping", "quasi-frequency"),
    "forced_part": ("amplitude", "phase"),
    "response": ("resonant frequency", "resonant amplitude"),
    "motion": ("growth rate", "beat length", "fast period", "free amplitude", "free phase"),
}


def numbers_to_grade(task: OscillatorTask, found: Analysis) -> list[Answer]:
    rows = [*_of_free_motion(task, found), *_of_forcing(task, found), *_of_start(task, found)]
    asked = {name for part in task.settings.parts for name in _ANSWERS[part]}
    return [Answer(name=name, ask=ask, value=size.value) for name, ask, size in rows if size and name in asked]


def _of_free_motion(task: OscillatorTask, found: Analysis) -> list[_Row]:
    exact, reading = found.exact, task.prepared
    rows: list[_Row] = [
        ("natural frequency", "the natural angular frequency", exact.natural_frequency),
        ("period", "the natural period, without damping or forcing", exact.period),
    ]
    if reading.damping_parameter:
        symbol = task.model.symbols[reading.damping_parameter]
        rows.append(
            ("critical damping", rf"the value of \({symbol}\) that gives critical damping", exact.critical_value)
        )
    elif reading.is_damped:
        rows.append(("critical damping", "the damping coefficient that gives critical damping", exact.critical_damping))
    return [*rows, ("quasi-frequency", "the angular quasi-frequency of the free motion", exact.quasi_frequency)]


def _of_forcing(task: OscillatorTask, found: Analysis) -> list[_Row]:
    if not found.response:
        return []
    reading, exact, peak = task.prepared, found.exact, found.response.peak
    letters = reading.letters
    size, frequency, phase = (_tex(task, key) for key in (letters.amplitude, letters.frequency, letters.phase))
    part = "steady oscillation" if reading.is_damped else "oscillation at the frequency of the forcing"
    wave = rf"the {part}, written as \({size}\cos({frequency} {_tex(task, task.model.time)} - {phase})\)"
    rows: list[_Row] = [
        ("amplitude", rf"the amplitude \({size} > 0\) of {wave}", exact.amplitude),
        ("phase", rf"the phase \(0 \le {phase} < 2\pi\) of {wave}", exact.phase),
        ("growth rate", "the rate at which the amplitude grows in the long run", exact.growth_rate),
    ]
    if peak and peak.amplitude:
        rows += [
            (
                "resonant frequency",
                "the angular frequency of forcing at which the steady amplitude peaks",
                peak.frequency,
            ),
            ("resonant amplitude", "the steady amplitude at the peak of the response curve", peak.amplitude),
        ]
    return rows


def _of_start(task: OscillatorTask, found: Analysis) -> list[_Row]:
    exact, letters = found.exact, task.prepared.letters
    motion = f"the motion from {_start(task)}"
    if found.forced:
        return [
            (
                "beat length",
                f"the length of one beat, from one minimum of the envelope to the next, in {motion}",
                exact.beat_length,
            ),
            ("fast period", f"the period of the fast oscillation within the beats of {motion}", exact.fast_period),
        ]
    time, size, phase = (_tex(task, key) for key in (task.model.time, letters.free_amplitude, letters.free_phase))
    frequency = _tex(task, letters.quasi_frequency if exact.decay_rate else letters.natural_frequency)
    fading = " times a decaying exponential that is 1 at " + rf"\({time} = 0\)" if exact.decay_rate else ""
    wave = rf"when {motion} is written, about its equilibrium, as \({size}\cos({frequency} {time} - {phase})\){fading}"
    return [
        ("free amplitude", rf"the amplitude \({size} > 0\) {wave}", exact.free_amplitude),
        ("free phase", rf"the phase \(0 \le {phase} < 2\pi\) {wave}", exact.free_phase),
    ]


def _tex(task: OscillatorTask, name: str) -> str:
    return task.model.symbols.get(name) or name_tex(name)


def _start(task: OscillatorTask) -> str:
    problem, model = problem_of(task), task.model
    begin = model.tex(problem.begin, inline=True)
    given = [
        rf"\({model.symbols[key]}({begin}) = {model.tex(value, inline=True)}\)" for key, value in problem.start.items()
    ]
    return " and ".join(given) or "rest at the equilibrium"

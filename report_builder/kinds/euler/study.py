"""Everything that is found from one start and set of varied values: the true solution, and each run."""

from bisect import bisect_right
from typing import Literal

from report_builder.core.records import Record, State
from report_builder.kinds.euler.comparisons import Bend, Convergence, ErrorSigns
from report_builder.kinds.euler.rounding import ARITHMETIC_NOISE, SOLVER_NOISE, without_rounding
from report_builder.kinds.euler.runs import StepRun
from report_builder.kinds.shared.runs.findings import Path, Run
from report_builder.mathematics.solutions.breakdown import BEFORE_BLOW_UP, IN_VIEW, Divergence
from report_builder.mathematics.solutions.findings import Ending, Fate
from report_builder.mathematics.solutions.methods import EULER
from report_builder.model.expressions.tree import Node

# The first bend is that over this share of the shortest step.
BEND_SHARE = 1e-4
# Two rows of two panels fit a page.
_MOST_PANELS = 4
# Up to this many steps can be told apart without a close-up.
_VISIBLE_STEPS = 12


class Study(Record):
    """The runs are in the order of the methods, and for each in that of the steps."""

    runs: list[StepRun]
    # The accurate solution. It ends at an extinction.
    truth: Run
    # The closed form that errors are measured against, one for each variable, if there is one.
    formula: list[Node]
    # At the end of the span, if the equation has a solution that far, even one that is past an extinction.
    true_final: State | None
    # Whether the start is an equilibrium that other solutions were found to leave.
    can_leave: bool
    # How the solution of a single equation bends at first.
    bend: Bend | None
    # The state after one Euler step from the count itself, taken without converting it to the model's unit.
    unconverted: State | None

    @property
    def start(self) -> State:
        return self.truth.start

    @property
    def parameters(self) -> State:
        return self.truth.parameters

    @property
    def has_measured(self) -> bool:
        return any(run.has_measured for run in self.runs)

    @property
    def has_formula(self) -> bool:
        return bool(self.formula)

    @property
    def stiff(self) -> bool:
        return self.truth.stiff

    @property
    def ending(self) -> Ending:
        return "complete" if self.true_final else self.truth.ending

    @property
    def event_time(self) -> float | None:
        return self.truth.event_time

    @property
    def last_time(self) -> float:
        """When a true solution that does not get through the span gives out."""
        if self.truth.extinction and self.truth.dies_in_span:
            return self.truth.extinction.time
        return self.truth.end_time if self.event_time is None else self.event_time

    @property
    def later_blow_up(self) -> float | None:
        return self.truth.later_blow_up

    @property
    def fate(self) -> Fate:
        return self.truth.fate

    @property
    def true_path(self) -> Path:
        """As far as it is established."""
        path = self.truth.path
        count = bisect_right(path.times, self.truth.end_time)
        return Path(times=path.times[:count], values=[row[:count] for row in path.values])

    def shown_true(self, state: State | list[float], time: float) -> list[float]:
        """A state of the true solution as it is printed."""
        if time == self.true_path.times[0]:
            return list(self.start.values())
        values = list(state.values()) if isinstance(state, dict) else state
        return without_rounding(values, time, self.true_path, ARITHMETIC_NOISE if self.formula else SOLVER_NOISE)

    def kept_from_negative(self, populations: bool, divergence: Divergence | None) -> list[str]:
        """The variables in which a negative value is a failure of a run that has this `divergence`."""
        leaves_domain = divergence is not None and divergence.cause == "domain"
        if not (leaves_domain or (populations and not self.truth.dies_in_span)):
            return []
        floor = -SOLVER_NOISE * self.true_size
        return [name for name, start in self.start.items() if start >= 0 and self.truth.lowest[name].value >= floor]

    @property
    def true_size(self) -> float:
        """The size against which a run is said to diverge. It leaves out the last rush of a blow-up."""
        path = self.true_path
        share = BEFORE_BLOW_UP if self.ending == "blow-up" else 1
        count = bisect_right(path.times, path.times[0] + share * (path.times[-1] - path.times[0]))
        return max(abs(value) for row in path.values for value in row[:count])

    @property
    def attractor(self) -> State | None:
        """The equilibrium that the true solution approaches without ever arriving."""
        return self.fate.limit if self.fate.kind == "equilibrium" and not self.truth.arrives else None

    def _by_method(self) -> list[list[StepRun]]:
        grouped: dict[str, list[StepRun]] = {}
        for run in self.runs:
            grouped.setdefault(run.method, []).append(run)
        return list(grouped.values())

    @property
    def ceases(self) -> bool:
        """Whether the true solution stops existing within the span."""
        return self.ending in ("blow-up", "singular")

    @property
    def is_undetermined(self) -> bool:
        """Whether the true solution could not be computed to the end of the span, though it may exist there."""
        return self.ending in ("overflow", "sensitive") and not self.truth.dies_in_span

    @property
    def panel_count(self) -> int:
        """How many of the variables are drawn against time."""
        return min(len(self.start), _MOST_PANELS)

    @property
    def tabulated_runs(self) -> list[StepRun]:
        """Each method at the first step size."""
        return [runs[0] for runs in self._by_method()]

    @property
    def late_runs(self) -> list[StepRun]:
        """One run for each step size whose grid misses an impulse."""
        return list({run.step: run for run in self.runs if any(jump.is_late for jump in run.jumps)}.values())

    @property
    def shortened_runs(self) -> list[StepRun]:
        """One run for each step size that does not divide the span."""
        return [run for run in self._by_method()[0] if run.last_step != run.step]

    @property
    def broken_runs(self) -> list[StepRun]:
        return [run for run in self.runs if not run.completed]

    @property
    def diverged_runs(self) -> list[StepRun]:
        return [run for run in self.runs if run.divergence]

    @property
    def runs_out_of_domain(self) -> list[StepRun]:
        return [run for run in self.runs if run.divergence and run.divergence.cause == "domain"]

    @property
    def wild_runs(self) -> list[StepRun]:
        """Those that leave the frame of a figure, since they would flatten the others."""
        true_size = max(abs(value) for row in self.true_path.values for value in row)
        wild = [run for run in self.runs if run.divergence or run.drawn_size > IN_VIEW * true_size]
        return wild if len(wild) < len(self.runs) else []

    @property
    def measured_runs(self) -> list[StepRun]:
        return [run for run in self.runs if run.errors and run.quotable]

    @property
    def spiking_runs(self) -> list[StepRun]:
        """Those whose plotted error dips where it changes sign."""
        return [run for run in self.runs if run.errors and run.errors.spikes]

    @property
    def crossing_runs(self) -> list[StepRun]:
        """Those whose error changes sign."""
        return [run for run in self.runs if run.errors and run.errors.sign_changes]

    @property
    def drifting_runs(self) -> list[StepRun]:
        """Those along which the conserved quantity was followed."""
        return [run for run in self.runs if run.drift]

    @property
    def worst_run(self) -> StepRun | None:
        """The one with the largest error, unless none has any."""
        inexact = [run for run in self.runs if run.has_clear_error]
        return max(inexact, key=lambda run: run.max_error or 0, default=None)

    @property
    def zoomed_run(self) -> StepRun | None:
        """The one whose largest error is shown in a close-up, if a single equation needs one."""
        tame = [run for run in self.runs if run.errors and not run.divergence and run not in self.wild_runs]
        coarsest = max(tame, key=lambda run: run.max_error or 0, default=None)
        return coarsest if coarsest and len(self.start) == 1 and coarsest.steps > _VISIBLE_STEPS else None

    @property
    def has_clear_errors(self) -> bool:
        """Whether any error stands clear of rounding, so that there is something to plot."""
        return any(run.errors and run.errors.path.times for run in self.runs)

    @property
    def errors_fade(self) -> bool:
        """Whether the true solution settles at an equilibrium, and every measured error dies down with it."""
        fading = [run.errors.fades for run in self.runs if run.errors]
        return self.fate.kind == "equilibrium" and bool(fading) and all(fading)

    @property
    def error_signs(self) -> ErrorSigns | None:
        """Of the first method."""
        return ErrorSigns.of(self._by_method()[0], self.bend)

    @property
    def convergence(self) -> list[Convergence]:
        """For each method that has an observed order."""
        return [found for found in map(Convergence.of, self._by_method()) if found]

    @property
    def spirals_outward(self) -> bool:
        """Whether the true orbit is closed while the first run, by Euler's method, makes ever wider turns round it."""
        run = self.runs[0]
        gains = run.drift_change is not None and run.drift_change > 0
        return self.fate.kind == "periodic" and run.method == EULER.key and gains and run.swings_ever_wider

    @property
    def approach(self) -> Literal["rises", "falls"] | None:
        """How the true solution of a single equation moves to its equilibrium, if it tends to one."""
        if self.fate.kind != "equilibrium" or not self.fate.limit or len(self.start) != 1:
            return None
        [(variable, start)] = self.start.items()
        return "rises" if self.fate.limit[variable] > start else "falls"

"""The impulses that a run meets."""

from report_builder.kinds.euler.runs import Jump
from report_builder.kinds.euler.settings import EulerTask
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.fixed_step import grid
from report_builder.mathematics.solutions.grid_jumps import grid_jumps, with_both_sides


def jumps_of(task: EulerTask, step: float, states: Array) -> list[Jump]:
    times = grid(task.model, task.settings.span, step)
    found = []
    for jump, before, after in with_both_sides(grid_jumps(task.model, times), states):
        time = times[jump.number] if jump.on_grid else jump.time
        sides = {"before": before.tolist(), "after": after.tolist()}
        found.append(Jump(time=time, number=jump.number, applied_at=times[jump.number], **sides))
    return found


def jumps_at_once(task: EulerTask, step: float) -> bool:
    """Whether an impulse acts in the first step, which then shows nothing of the slope alone."""
    jumps = grid_jumps(task.model, grid(task.model, task.settings.span, step)) if task.model.jumps else []
    return any(jump.number == (0 if jump.on_grid else 1) for jump in jumps)

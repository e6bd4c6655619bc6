"""A whole class: draw the variants, record them, build each student's files, then the class-wide ones."""

from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Future, as_completed
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TypeVar

from report_builder.classroom import canvas, moodle, quiz, summaries
from report_builder.classroom.assignments import Assignment, read_assignments, save_assignments
from report_builder.classroom.plan import Plan, read_plan
from report_builder.classroom.roster import Student, read_roster
from report_builder.classroom.screening import Search, fingerprint, search
from report_builder.classroom.student_set import build_student, is_built, read_sheet, remove_dropped
from report_builder.core.digest import digest
from report_builder.core.errors import CheckFailed, InputError, ReportBuilderError, explained, suggest
from report_builder.core.terminal import Terminal
from report_builder.document.templating.phrases import plural
from report_builder.pipeline import workers
from report_builder.pipeline.cache import FOLDER, Cache
from report_builder.pipeline.folder import Manifest, locked, publish
from report_builder.pipeline.identity import inputs_digest
from report_builder.project.files import shown
from report_builder.project.loader import Project

T = TypeVar("T")
# Draws tried before the requirements are declared hopeless, and draws for one student once they are not.
_PILOT_DRAWS, _STUDENT_DRAWS = 120, 3000
_REDRAWS = 8
_BATCH_PER_PROCESS = 15


@dataclass(frozen=True)
class Order:
    roster: Path
    out: Path
    seed: int | None
    jobs: int
    formats: tuple[str, ...]
    exports: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    groups: str | None = None
    duplex: bool = False


def build_class(project: Project, order: Order, terminal: Terminal) -> int:
    """Returns the exit status."""
    students = read_roster(order.roster, order.groups)
    for wanted in order.only:
        if wanted not in (ids := [student.id for student in students]):
            raise InputError(f"The roster has no id '{wanted}'.", suggest(wanted, ids, "ids"))
    plan = read_plan(project)
    with locked(order.out, ".report-builder.class.lock"):
        run = _Run(project, plan, order, terminal)
        failures = run.build_all(students)
        if not order.only:
            remove_dropped(order.out, students)
        built = run.write_summaries([student for student in students if student not in failures])
        run.cache.trim()
    reported: dict[str, list[Student]] = {}
    for student, error in failures.items():
        reported.setdefault(str(error), []).append(student)
    for affected in reported.values():
        error = failures[affected[0]]
        terminal.error(
            type(error)(f"For {', '.join(s.label for s in affected)}: {error.cause}", error.remedy, error.place)
        )
    noun = plural(students, "group" if order.groups else "student")
    terminal.say(f"{shown(order.out)} holds current files for {len(built)} of {len(students)} {noun}.")
    return max((error.exit_status for error in failures.values()), default=0)


class _Run:
    def __init__(self, project: Project, plan: Plan, order: Order, terminal: Terminal) -> None:
        self.project, self.order, self.terminal, self.plan = project, order, terminal, plan
        self.record = read_assignments(order.out, order.seed, self.plan.seed)
        self.cache = Cache(order.out / FOLDER)

    def each(self, label: str, jobs: dict[Student, Callable[[], T]]) -> Iterator[tuple[Student, Future[T]]]:
        """The finished jobs. Each batch gets fresh processes, so memory does not grow with the class."""
        waiting = iter(jobs.items())
        with self.terminal.progress(label, len(jobs)) as advance:
            while batch := list(islice(waiting, _BATCH_PER_PROCESS * self.order.jobs)):
                with workers.processes(min(self.order.jobs, len(batch))) as pool:
                    running = {pool.submit(job): student for student, job in batch}
                    for future in as_completed(running):
                        advance()
                        yield running[future], future
                self.cache.trim()

    def build_all(self, students: list[Student]) -> dict[Student, ReportBuilderError]:
        order, assigned = self.order, self.record.students
        self.draw({student: 0 for student in students if student.id not in assigned})
        pending = [student for student in students if not order.only or student.id in order.only]
        failures: dict[Student, ReportBuilderError] = {}
        warnings: dict[str, None] = {}
        for redraws_left in reversed(range(_REDRAWS)):
            build = partial(
                build_student,
                self.project,
                self.plan,
                out=order.out,
                formats=order.formats,
                cache=self.cache,
                again=bool(order.only),
            )
            try:
                for student, future in self.each(
                    "Building", {s: partial(build, s, assigned[s.id].parameters) for s in pending}
                ):
                    if isinstance(error := future.exception(), Exception):
                        failures[student] = explained(error)
                    else:
                        warnings |= dict.fromkeys(future.result())
                        failures.pop(student, None)
                        assigned[student.id] = assigned[student.id].model_copy(update={"provisional": False})
            finally:
                save_assignments(order.out, self.record)
            pending = [s for s in pending if isinstance(failures.get(s), CheckFailed) and assigned[s.id].provisional]
            if not (pending and redraws_left):
                break
            try:
                self.draw({student: assigned[student.id].attempt + 1 for student in pending})
            except InputError:
                break
        for warning in warnings:
            self.terminal.warn(warning)
        return {student: failures[student] for student in students if student in failures}

    def draw(self, first_attempts: dict[Student, int]) -> None:
        """Give each of these students a variant. A clash goes to the lower id, so the order of rows cannot matter."""
        if not first_attempts:
            return
        assigned, place = self.record.students, self.project.document.place("class")
        taken = {fingerprint(entry.parameters) for entry in assigned.values()}
        needed = len({*assigned, *(student.id for student in first_attempts)})
        if needed > self.plan.size:
            cause = f"There are only {self.plan.size:,} variants for {needed:,} students."
            raise InputError(cause, "Vary more parameters, or give them more values.", place)
        find = partial(search, self.project, self.plan, self.record.seed, cache=self.cache)
        if not assigned and not (pilot := self.pilot(find)).variant:
            raise InputError(
                f"No variant will do. {_tally(pilot.rejections)}", "Relax that, or move the values.", place
            )
        drawn = {}
        while first_attempts:
            jobs = {
                s: partial(find, s.id, first, _STUDENT_DRAWS, set(taken) if len(first_attempts) < 50 else set())
                for s, first in first_attempts.items()
            }
            found = {}
            for student, future in self.each("Drawing", dict(jobs)):
                found[student] = future.result()
                if not found[student].variant:
                    cause = f"No variant is left for {student.label}. {_tally(found[student].rejections)}"
                    raise InputError(cause, "Vary more parameters, or give them more values.", place)
            first_attempts = {}
            for student, result in sorted(found.items(), key=lambda item: item[0].id):
                if (mark := fingerprint(result.variant or {})) in taken:
                    first_attempts[student] = result.attempt + 1
                else:
                    taken.add(mark)
                    drawn[student.id] = Assignment(
                        parameters=result.variant or {}, attempt=result.attempt, provisional=True
                    )
        assigned |= drawn
        save_assignments(self.order.out, self.record)

    def pilot(self, find: Callable[..., Search]) -> Search:
        """In a worker too, so that this process never loads the numerical libraries."""
        with workers.processes(1) as pool:
            return pool.submit(find, "", 0, _PILOT_DRAWS, set()).result()

    def write_summaries(self, students: list[Student]) -> list[Student]:
        """Cover those students whose files are current, and return them."""
        order, title = self.order, self.project.settings.title
        variants = {student: self.record.students[student.id].parameters for student in students}
        if order.only:
            students = [s for s in students if is_built(self.project, s, variants[s], order.out, order.formats)]
        files = {"answers.csv": summaries.answers_csv((s, variants[s], read_sheet(order.out, s)) for s in students)}
        if "pdf" in order.formats and students:
            files["handouts.pdf"] = summaries.merged_handouts(order.out, students, title, order.duplex)
        by_id = sorted(students, key=lambda student: student.id)
        pools = quiz.pools((read_sheet(order.out, s) for s in by_id), self.plan.tolerance) if order.exports else []
        if order.exports and not pools:
            self.terminal.warn("No task has a numeric answer, so the quiz is empty.")
        if "moodle" in order.exports:
            files["moodle.xml"] = moodle.moodle_xml(title, pools)
        if "canvas" in order.exports:
            files["canvas.zip"] = canvas.canvas_zip(title, pools)
            for warning in canvas.canvas_warnings(pools):
                self.terminal.warn(warning)
        publish(
            order.out,
            files,
            Manifest(inputs=digest((inputs_digest(self.project), files["answers.csv"]))),
            self.project.files,
        )
        return students


def _tally(rejections: Counter[str]) -> str:
    reasons = "; ".join(f"{reason} in {count}" for reason, count in rejections.most_common(5))
    return f"Of {rejections.total()} draws, {reasons}." if rejections else "Every one has been tried."

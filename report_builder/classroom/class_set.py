"""A whole class: draw the variants, record them, build each student's files, then the class-wide ones."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from report_builder.classroom import canvas, moodle, quiz, summaries
from report_builder.classroom.assignments import read_assignments, save_assignments
from report_builder.classroom.batches import Batches
from report_builder.classroom.lottery import Lottery
from report_builder.classroom.plan import Plan, Variant, read_plan
from report_builder.classroom.roster import read_roster
from report_builder.classroom.student import Student
from report_builder.classroom.student_set import build_student, is_built, read_sheet, remove_dropped
from report_builder.classroom.turnover import arrival_notes, departure_notes, present_class, require_most_to_stay
from report_builder.core.digest import digest
from report_builder.core.errors import CheckFailed, InputError, ReportBuilderError, explained, suggest
from report_builder.core.terminal import Terminal
from report_builder.document.templating.phrases import plural
from report_builder.pipeline.cache import FOLDER, Cache
from report_builder.pipeline.folder import Manifest, locked, publish
from report_builder.pipeline.identity import inputs_digest
from report_builder.project.files import shown
from report_builder.project.loader import Project

# Held for the whole run, whereas the folder's own lock is taken for each write.
_CLASS_LOCK = ".report-builder.class.lock"
# The variants that a student is built with before a failed check is reported.
_MOST_BUILDS = 8


@dataclass(frozen=True)
class Order:
    """The options of the `class` command."""

    roster: Path
    out: Path
    seed: int | None
    jobs: int
    formats: tuple[str, ...]
    exports: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    groups: str | None = None
    duplex: bool = False
    id_column: str | None = None
    force: bool = False


def build_class(project: Project, order: Order, terminal: Terminal) -> int:
    """Returns the exit status."""
    plan = read_plan(project)
    students = _students(order, plan, terminal)
    order = replace(order, only=tuple(_id_of(wanted, students) for wanted in order.only))
    if "docx" in order.formats:
        from report_builder.pipeline.formats import require_word_extra

        # Once, and before any variant is drawn.
        require_word_extra()

    with locked(order.out, _CLASS_LOCK):
        run = _Run(project, plan, order, terminal)
        with closing(run.batches):
            failures = run.build_students(students)
        if not order.only:
            remove_dropped(order.out, students)
        current = run.with_current_files(students)
        run.write_summaries(current)
        run.cache.trim()

    _report(failures, terminal)
    noun = plural(students, "group" if order.groups else "student")
    terminal.say(f"{shown(order.out)} holds current files for {len(current)} of {len(students)} {noun}.")
    return max((error.exit_status for error in failures.values()), default=0)


def _students(order: Order, plan: Plan, terminal: Terminal) -> list[Student]:
    """Writes nothing, so a roster that is refused leaves the folder as it was."""
    recorded = read_assignments(order.out, order.seed, plan.seed).students
    present = present_class(order.out, recorded)
    present_first = dict.fromkeys([*present, *recorded])
    roster = read_roster(order.roster, order.groups, order.id_column, present_first)
    for note in roster.notes:
        terminal.say(note)
    for warning in roster.warnings:
        terminal.warn(warning)
    if not (order.force or order.only):
        require_most_to_stay(present, roster, order.roster)
    changes = arrival_notes(present, recorded, roster)
    if not order.only:
        changes += departure_notes(present, roster, order.out)
    for note in changes:
        terminal.say(note)
    return list(roster)


def _id_of(wanted: str, students: list[Student]) -> str:
    """A student may be asked for by the id on the handout, too."""
    ids = {student.printed_id: student.id for student in students if student.printed_id}
    ids |= {student.id: student.id for student in students}
    if wanted not in ids:
        raise InputError(f"The roster has no id '{wanted}'.", suggest(wanted, ids, "ids"))
    return ids[wanted]


def _report(failures: dict[Student, ReportBuilderError], terminal: Terminal) -> None:
    """Show each distinct error once, with everyone whom it affects."""
    by_message: dict[str, list[Student]] = {}
    for student, error in failures.items():
        by_message.setdefault(str(error), []).append(student)
    for affected in by_message.values():
        error = failures[affected[0]]
        labels = ", ".join(student.label for student in affected)
        terminal.error(type(error)(f"For {labels}: {error.cause}", error.remedy, error.place))


class _Run:
    def __init__(self, project: Project, plan: Plan, order: Order, terminal: Terminal) -> None:
        self.project = project
        self.plan = plan
        self.order = order
        self.terminal = terminal
        self.record = read_assignments(order.out, order.seed, plan.seed)
        self.cache = Cache(order.out / FOLDER)
        self.batches = Batches(order.jobs, self.cache, terminal)
        self.failures: dict[Student, ReportBuilderError] = {}
        self.warnings: list[str] = []

    def variant(self, student: Student) -> Variant:
        return self.record.students[student.id].parameters

    def build_students(self, students: list[Student]) -> dict[Student, ReportBuilderError]:
        """Returns the failures, in the roster's order."""
        newcomers = [student for student in students if student.id not in self.record.students]
        if newcomers:
            self._draw(dict.fromkeys(newcomers, 0))

        pending = students
        if self.order.only:
            pending = [student for student in students if student.id in self.order.only]
        self._build(pending)
        for _ in range(_MOST_BUILDS - 1):
            pending = [student for student in pending if self._may_draw_again(student)]
            if not pending or not self._draw_again(pending):
                break
            self._build(pending)

        for warning in dict.fromkeys(self.warnings):
            self.terminal.warn(warning)
        return {student: self.failures[student] for student in students if student in self.failures}

    def _draw(self, first_attempts: dict[Student, int]) -> None:
        lottery = Lottery(self.project, self.plan, self.record, self.batches)
        self.record.students.update(lottery.draw(first_attempts))
        save_assignments(self.order.out, self.record)

    def _may_draw_again(self, student: Student) -> bool:
        failed_a_check = isinstance(self.failures.get(student), CheckFailed)
        return failed_a_check and self.record.students[student.id].provisional

    def _draw_again(self, students: list[Student]) -> bool:
        """False if no variants are left. The failed check then says more than that error would."""
        next_attempts = {student: self.record.students[student.id].attempt + 1 for student in students}
        try:
            self._draw(next_attempts)
        except InputError:
            return False
        return True

    def _build(self, students: list[Student]) -> None:
        jobs = {student: self._build_job(student) for student in students}
        try:
            for student, future in self.batches.run("Building", jobs):
                error = future.exception()
                if isinstance(error, Exception):
                    self.failures[student] = explained(error)
                    continue
                self.warnings += future.result()
                self.failures.pop(student, None)
                self.record.confirm(student.id)
        finally:
            # Even after Ctrl-C: a key that exists may be handed out, so its variant must never be replaced.
            save_assignments(self.order.out, self.record)

    def _build_job(self, student: Student) -> Callable[[], list[str]]:
        return partial(
            build_student,
            self.project,
            self.plan,
            student,
            self.variant(student),
            out=self.order.out,
            formats=self.order.formats,
            cache=self.cache,
            again=bool(self.order.only),
        )

    def with_current_files(self, students: list[Student]) -> list[Student]:
        sound = [student for student in students if student not in self.failures]
        if not self.order.only:
            return sound
        # Most of these were not built in this run, and their files may be out of date.
        return [student for student in sound if self._is_built(student)]

    def _is_built(self, student: Student) -> bool:
        return is_built(self.project, student, self.variant(student), self.order.out, self.order.formats)

    def write_summaries(self, students: list[Student]) -> None:
        out = self.order.out
        entries = ((student, self.variant(student), read_sheet(out, student)) for student in students)
        answers = summaries.answers_csv(entries)
        files = {"answers.csv": answers}
        if "pdf" in self.order.formats and students:
            title = self.project.settings.title
            files["handouts.pdf"] = summaries.merged_handouts(out, students, title, self.order.duplex)
        if self.order.exports:
            files |= self._quiz_files(students)
        manifest = Manifest(inputs=digest((inputs_digest(self.project), answers)))
        publish(out, files, manifest, self.project.files)

    def _quiz_files(self, students: list[Student]) -> dict[str, bytes]:
        by_id = sorted(students, key=lambda student: student.id)
        sheets = [read_sheet(self.order.out, student) for student in by_id]
        pools = quiz.pools(sheets, self.plan.tolerance)
        too_long = quiz.left_out(sheets)
        for task in too_long:
            reason = f"its data have more than the {quiz.MOST_DATA_ROWS} rows that a question can show"
            self.terminal.warn(f"The task '{task}' is left out of the quiz: {reason}.")
        if not (pools or too_long):
            self.terminal.warn("No task has a numeric answer, so the quiz is empty.")

        title = self.project.settings.title
        files = {}
        if "moodle" in self.order.exports:
            files["moodle.xml"] = moodle.moodle_xml(title, pools)
        if "canvas" in self.order.exports:
            files["canvas.zip"] = canvas.canvas_zip(title, pools)
            if rescaled := canvas.rescaled_titles(pools):
                listed = "; ".join(rescaled)
                self.terminal.say(f"Canvas keeps four decimals, so these questions name a smaller unit: {listed}.")
        return files

"""Drawing variants for students, so that each meets the requirements and no two are alike."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from report_builder.classroom.assignments import Assignment, Assignments
from report_builder.classroom.batches import Batches
from report_builder.classroom.plan import Plan
from report_builder.classroom.screening import Fingerprint, Search, fingerprint, search
from report_builder.classroom.student import Student
from report_builder.core.errors import InputError, Place
from report_builder.project.loader import Project

# Draws tried before the requirements are declared hopeless, and draws for one student once they are not.
_PILOT_DRAWS = 120
_STUDENT_DRAWS = 3000
# With this many students drawing, it is cheaper to settle clashes afterwards than to send each the variants taken.
_CROWD = 50
_REASONS_SHOWN = 5
_VARY_MORE = "Vary more parameters, or give them more values."


@dataclass(frozen=True)
class Lottery:
    project: Project
    plan: Plan
    record: Assignments
    batches: Batches

    def draw(self, first_attempts: Mapping[Student, int]) -> dict[str, Assignment]:
        """A new assignment for each of these students, by id.

        A clash goes to the lower id, so the order of the roster's rows cannot matter.
        """
        self._require_enough_variants(first_attempts)
        pilot = None if self.record.students else self._pilot()

        taken = {fingerprint(entry.parameters) for entry in self.record.students.values()}
        drawn = {}
        while first_attempts:
            candidates = self._candidates(first_attempts, taken, pilot)
            pilot = None
            clashed = {}
            for student in sorted(candidates, key=lambda student: student.id):
                candidate = candidates[student]
                mark = fingerprint(candidate.parameters)
                if mark in taken:
                    clashed[student] = candidate.attempt + 1
                else:
                    taken.add(mark)
                    drawn[student.id] = candidate
            first_attempts = clashed
        return drawn

    def _require_enough_variants(self, drawing: Mapping[Student, int]) -> None:
        ids = set(self.record.students) | {student.id for student in drawing}
        if len(ids) > self.plan.size:
            raise self._error(f"There are only {self.plan.size:,} variants for {len(ids):,} students.", _VARY_MORE)

    def _pilot(self) -> Callable[[], None]:
        """A job too, so that this process never loads the numerical libraries."""
        search = self._search("", 0, _PILOT_DRAWS, set())
        return partial(_require_some_variant, search, self.project.document.place("class"))

    def _candidates(
        self, first_attempts: Mapping[Student, int], taken: set[Fingerprint], pilot: Callable[[], None] | None
    ) -> dict[Student, Assignment]:
        """Each student's next variant that meets the requirements. Some may still clash."""
        avoided = taken if len(first_attempts) < _CROWD else set()
        jobs = {}
        for student, first in first_attempts.items():
            jobs[student] = self._search(student.id, first, _STUDENT_DRAWS, avoided)

        candidates = {}
        for student, future in self.batches.run("Drawing", jobs, pilot):
            found = future.result()
            if not found.variant:
                raise self._error(f"No variant is left for {student.label}. {_tally(found.rejections)}", _VARY_MORE)
            candidates[student] = Assignment(parameters=found.variant, attempt=found.attempt, provisional=True)
        return candidates

    def _search(self, student_id: str, first: int, most: int, taken: set[Fingerprint]) -> Callable[[], Search]:
        """A job that can be sent to another process."""
        seed = self.record.seed
        return partial(search, self.project, self.plan, seed, student_id, first, most, taken, self.batches.cache)

    def _error(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, self.project.document.place("class"))


def _require_some_variant(search: Callable[[], Search], place: Place) -> None:
    found = search()
    if not found.variant:
        raise InputError(f"No variant will do. {_tally(found.rejections)}", "Relax that, or move the values.", place)


def _tally(rejections: Counter[str]) -> str:
    if not rejections:
        return "Every one has been tried."
    reasons = "; ".join(f"{reason} in {count}" for reason, count in rejections.most_common(_REASONS_SHOWN))
    return f"Of {rejections.total()} draws, {reasons}."

"""The Markdown of one edition: the author's prose and the generated sections, filled from the findings."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from report_builder.core.errors import CheckFailed, Place
from report_builder.document.armour import armour
from report_builder.document.editions import without_blocks
from report_builder.document.jinja_comments import without_jinja_comments
from report_builder.document.markdown.reading import FigureRequest
from report_builder.document.sourced import SourcedText, concatenated, written_at
from report_builder.document.templating import phrases, released, sections, thinned_paths
from report_builder.document.templating.beside_latex import without_comments
from report_builder.document.templating.figures import FigureRequests
from report_builder.document.templating.given import WithConditions
from report_builder.document.templating.names import Names
from report_builder.document.templating.outdated import warn_of_outdated_copy
from report_builder.document.templating.parts import Common, Show, common_names, partial_name, questions_asked
from report_builder.document.templating.problem_set import ProblemSet, is_problem, require_calls_in_background
from report_builder.document.templating.sources import PROSE
from report_builder.document.templating.templates import Templates
from report_builder.document.templating.unstated import warn_of_unstated_models
from report_builder.document.templating.values import with_values_as_text
from report_builder.document.templating.views import TaskView, model_views, task_views
from report_builder.kinds.shared.checks import summary
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.files import TEMPLATES, read_text, shown
from report_builder.project.front_matter import without_front_matter
from report_builder.project.loader import Project, mentioned_tasks

_LANGUAGES = {"m": "matlab", "py": "python"}
_FOR_GRADERS = ("notes", "rubric")
_LONG_PROBLEM_SET = 10
_QUESTION = re.compile(r"^:::+ *question|\\question", re.MULTILINE)
# A heading, or a reference to the appendix of checks.
_OF_SECTIONS = re.compile(r"^ *#{1,2} |\\section|sec[:-]checks", re.MULTILINE)


@dataclass(frozen=True)
class Manuscript:
    """The author's files, the sections and problems for the tasks that those never mention, and the appendices.

    `typed` is the author's files before their cut and their templates.
    """

    written: SourcedText
    generated: SourcedText
    closing: SourcedText
    figures: list[FigureRequest]
    typed: str


class Prose:
    def __init__(self, project: Project, edition: str) -> None:
        self.project = project
        self.edition = edition
        self._templates = Templates(project.files, edition, "md")
        self._figures = FigureRequests()
        self._show = Show(self._templates)
        self._claims = 0
        self.notices = self._templates.environment.notices
        self._templates.environment.paths.report = self._warn_of_thinned_path

    def _warn_of_thinned_path(self) -> None:
        if place := self._templates.running_line():
            self.notices.warn(place, thinned_paths.CAUSE, thinned_paths.REMEDY)

    def _warn_of_outdated_copies(self) -> None:
        for task in self.project.tasks.values():
            warn_of_outdated_copy(self._templates, partial_name(task.settings.kind), task, self.notices)

    def compile_templates(self) -> None:
        """Needs no findings, so it can overlap with their computation, and finds syntax errors early."""
        kinds = dict.fromkeys(task.settings.kind for task in self.project.tasks.values())
        prose = [PROSE + name for name in self.project.prose]
        for name in (*prose, *common_names(), *map(partial_name, kinds), *self._likely_workings()):
            self._templates.load(name)

    def _likely_workings(self) -> list[str]:
        """Which methods apply is not known yet, but a long problem set is likely to use most of them."""
        exercises = [task for task in self.project.tasks.values() if isinstance(task.prepared, WithConditions)]
        if self.edition == "handout" or len(exercises) < _LONG_PROBLEM_SET:
            return []
        return [path.relative_to(TEMPLATES).as_posix() for path in sorted(TEMPLATES.glob("methods/**/*.md"))]

    def write(self, findings: Mapping[str, TaskFindings], scripts: Mapping[str, str]) -> Manuscript:
        # The handout is made without them, so there is nothing in reach for it to leak.
        if self.edition == "handout":
            findings, scripts = {}, {}
        tasks = task_views(self.project, findings)
        self.compile_templates()
        problems = ProblemSet(self.project, findings, Show(self._templates), self._render, self.edition == "key")
        self._templates.environment.globals.update(self._names(tasks, scripts), problem_set=problems.in_prose)
        self._templates.guarded(self._warn_of_outdated_copies)
        texts = self._typed()
        require_calls_in_background(texts)
        # In this order, because the closing counts the claims.
        written = self._paragraphs(self._templates.render(PROSE + name) for name in self.project.prose)
        warn_of_unstated_models(written, questions_asked(self._show), self.notices)
        typed = "\n".join(texts.values())
        self._warn_of_tasks_only_in_notes(texts, problems.placed)
        presented = {*mentioned_tasks(typed), *problems.placed}
        self._warn_of_unasked_sources(written, mentioned_tasks(typed))
        unmentioned = [task for task in tasks if task.id not in presented]
        generated = self._paragraphs(self._generated(unmentioned, written, problems))
        has_only_problems = bool(problems.placed) and not _OF_SECTIONS.search(f"{written}\n{generated}")
        closing = self._closing(findings, scripts, has_only_problems and self.edition != "report")
        return Manuscript(written, generated, closing, self._figures.made, typed)

    def _typed(self) -> dict[str, str]:
        paths = map(self.project.files.path, self.project.prose)
        return {shown(path): without_comments(without_front_matter(read_text(path))) for path in paths}

    def _warn_of_tasks_only_in_notes(self, texts: Mapping[str, str], problems: Sequence[str]) -> None:
        """Any mention takes away a task's generated section, and its question with it."""
        presented = {key for text in texts.values() for key in mentioned_tasks(without_blocks(text, _FOR_GRADERS))}
        forgotten = self.project.tasks.keys() - presented - set(problems)
        for file, text in texts.items():
            for number, line in enumerate(text.split("\n"), 1):
                for key in sorted(forgotten.intersection(mentioned_tasks(line))):
                    forgotten.remove(key)
                    cause = f"The task '{key}' is mentioned only in notes or a rubric, so no question is made for it."
                    remedy = f"Put {{{{ show.question(tasks.{key}) }}}} in a question block, or remove the mention."
                    self.notices.warn(Place(file, number), cause, remedy)

    def _warn_of_unasked_sources(self, written: str, mentioned: Sequence[str]) -> None:
        """A question speaks of a value "found above", which some question of the author's must then ask for."""
        if self.edition != "handout" or _QUESTION.search(written):
            return
        for source in self.project.borrowed:
            if source.task in mentioned:
                cause = f"The handout never asks for {source}, which a later task needs."
                remedy = f"Put {{{{ show.question(tasks.{source.task}) }}}} in a question block."
                self.notices.warn(source.place, cause, remedy)

    def _names(self, tasks: Names[TaskView], scripts: Mapping[str, str]) -> dict[str, object]:
        return released.GLOBALS | {
            "edition": self.edition,
            "title": armour(self.project.settings.title),
            "models": model_views(self.project),
            "tasks": tasks,
            "show": self._show,
            "common": Common(self._templates),
            "figure": self._figures.ask,
            "claim": self._claim,
            "text": lambda value: armour(str(value)),
            "script": lambda name: armour(scripts[name]),
            "shares": phrases.shares,
        }

    def _claim(self, holds: object, statement: str = "") -> str:
        self._claims += 1
        if not holds:
            remedy = "Reword the sentence beside it, or undo the edit that made it false."
            raise CheckFailed(f"The claim '{statement}' is false." if statement else "This claim is false.", remedy)
        return ""

    def _generated(self, tasks: list[TaskView], written: str, problems: ProblemSet) -> list[str]:
        project = self.project
        in_sections = {task.id: task for task in tasks if not is_problem(project.tasks[task.id], project)}
        listed = list(in_sections.values())
        headings = self._templates.guarded(lambda: sections.distinctions(listed, Show(self._templates).heading))
        context = {"distinctions": headings, "numbers": sections.model_numbers(listed)}
        generated: list[str] = [] if project.prose else [self._opening(in_sections, context)]
        reader = sections.Reader(list(model_views(project)), is_asked=self.edition != "report")
        reader.reads(generated[0] if generated else written)
        # A report has a table of contents, in which its problems need an entry.
        needs_heading = self.edition == "report" and not (problems.placed or _OF_SECTIONS.search(written))
        for are_sections, run in groupby(tasks, lambda task: task.id in in_sections):
            if not are_sections:
                keys = [task.id for task in run]
                generated.append(self._templates.guarded(partial(problems.write, keys, needs_heading)))
                continue
            needs_heading = True
            for task in run:
                place = project.tasks[task.id].place
                generated.append(self._render("section.md", place, task=task, mentions=reader.meets(task), **context))
                reader.reads(generated[-1])
        return generated

    def _opening(self, tasks: Mapping[str, TaskView], context: Mapping[str, object]) -> SourcedText:
        """It speaks only of the `tasks` that get sections, and leaves out the models that problems state."""
        project = self.project
        used = {model.name for task in tasks.values() for model in task.models} | project.settings.models.keys()
        models = Names({model.name: model for model in model_views(project) if model.name in used})
        # Of several models each is stated where it is first used, but a project's own section.md may not do that.
        has_own_sections = any(map(project.files.find, ("section.md", "templates/section.md")))
        states_models = bool(models) and (len(project.models) == 1 or has_own_sections)
        place = project.document.place("models")
        return self._render(
            "opening.md", place, states_models=states_models, tasks=Names(tasks), models=models, **context
        )

    def _closing(
        self, findings: Mapping[str, TaskFindings], scripts: Mapping[str, str], has_only_problems: bool
    ) -> SourcedText:
        """After a plain list of problems the checks take no heading, which would be the only one."""
        checks = summary([check for found in findings.values() for check in found.checks])
        wanted = self.project.settings.code
        names = scripts if wanted else ()
        listed = {name: scripts[name] for name in names if _LANGUAGES[name.rpartition(".")[2]] in wanted}
        unanswered = sum(bool(found.unanswered(self.project.tasks[key])) for key, found in findings.items())
        place = self.project.document.place("tasks")
        return self._render(
            "closing.md",
            place,
            checks=checks,
            claims=self._claims,
            scripts=listed,
            unanswered=unanswered,
            is_plain_list=has_only_problems and not listed,
        )

    def _render(self, name: str, place: Place, **context: object) -> SourcedText:
        """Generated text takes the `place` in the YAML that it is generated from."""
        return written_at(self._templates.render(name, **context), place)

    def _paragraphs(self, texts: Iterable[str]) -> SourcedText:
        text = written_at(concatenated(texts, "\n\n"), self.project.document.place("prose"))
        return with_values_as_text(without_jinja_comments(text, self.edition == "handout", self.notices))

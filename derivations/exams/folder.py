"""Writing an exam folder, or adding copies to one. Everything is drafted aside, then moved in at once."""

import shutil
import signal
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from derivations.exams.manifest import NAME, Copy, Manifest, copies_to_add, digest, read_manifest
from derivations.exams.plan import Plan, Progress, silently
from derivations.exams.typesetting import SOLUTION, SUBJECT, Summary, Typesetter, answers_csv
from derivations.model.catalogue import say
from derivations.model.errors import PasapasError, Place
from derivations.reading.class_list import Student
from derivations.rendering.documents import Style
from derivations.rendering.moodle import quiz
from derivations.varying.exercise_text import exercise_text
from derivations.varying.workers import in_order

ANSWERS, QUIZ = "reponses.csv", "moodle.xml"


class ExamFolder:
    def __init__(self, path: Path, plan: Plan, output: str, style: Style, force: bool = False) -> None:
        self.path, self.plan, self.output, self.style, self.force = path, plan, output, style, force
        if path.exists() and not path.is_dir():
            raise PasapasError("output.exists", path=path)
        self.previous = read_manifest(path)
        self.fresh = Manifest(plan.drawing.seed, plan.fingerprint, output, len(plan.searches), (), {})
        continues = self.previous is not None and replace(self.previous, copies=(), files={}) == self.fresh
        if self.previous and not (continues or force):
            raise PasapasError("variants.other_exam", Place(str(path)))
        self.kept = self.previous.copies if self.previous and continues else ()
        self.shared = [
            ANSWERS,
            *([QUIZ] if output == "moodle" else [f"{name}s.{output}" for name in (SUBJECT, SOLUTION)]),
        ]

    def write(self, students: Sequence[Student], count: int, progress: Progress = silently) -> tuple[int, int]:
        """The number of copies added, and their total."""
        added = copies_to_add(self.kept, students, count)
        if not added and all((self.path / name).exists() for name in self.shared):
            return 0, len(self.kept)
        self._refuse_to_overwrite(added)
        try:
            self.path.resolve().parent.mkdir(parents=True, exist_ok=True)
            beside = self.path if self.path.exists() else self.path.resolve().parent
            with tempfile.TemporaryDirectory(prefix=".pasapas-", dir=beside) as draft:
                self._draft(Path(draft), added, progress)
                with _uninterrupted():
                    self._move_in(Path(draft), added)
        except OSError as error:
            raise PasapasError("output.unwritable", path=self.path, reason=error.strerror) from error
        return len(added), len(self.kept) + len(added)

    def _refuse_to_overwrite(self, added: Sequence[Copy]) -> None:
        """A common file may be rewritten only if it is still as we wrote it."""
        ours = self.previous.files if self.previous else {}
        edited = [
            path for name in self.shared if (path := self.path / name).exists() and digest(path) != ours.get(name)
        ]
        in_the_way = [*edited, *(path for copy in added if (path := copy.path(self.path)).exists())]
        if in_the_way and not self.force:
            raise PasapasError("variants.in_the_way", path=in_the_way[0])

    def _draft(self, draft: Path, added: Sequence[Copy], progress: Progress) -> None:
        plan, jobs = self.plan, self.plan.drawing.jobs
        typesetter = Typesetter(self.path, draft, plan.sheet.heading, self.fresh.exercises, self.output, self.style)
        summaries = list(in_order(typesetter, [(copy, None) for copy in self.kept], jobs if self.kept else 1))
        taken = [set(column) for column in zip(*(summary.data for summary in summaries), strict=True)]
        texts = [list(map(exercise_text, exercises)) for exercises in plan.draw(len(added), taken, progress)]
        with (
            progress(say("variants.typesetting"), len(added)) as advance,
            closing(in_order(typesetter, zip(added, texts, strict=True), jobs)) as results,
        ):
            for summary in results:
                summaries.append(summary)
                advance()
        self._gather(typesetter, added, summaries)
        files = {name: digest(draft / name) for name in self.shared}
        (draft / NAME).write_bytes(replace(self.fresh, copies=(*self.kept, *added), files=files).text().encode())

    def _gather(self, typesetter: Typesetter, added: Sequence[Copy], summaries: Sequence[Summary]) -> None:
        draft, sheet = typesetter.draft, self.plan.sheet
        (draft / ANSWERS).write_bytes(answers_csv(summaries))
        if self.output == "moodle":
            columns = zip(*(summary.questions for summary in summaries), strict=True)
            categories = [
                (exercise.title, questions) for exercise, questions in zip(sheet.exercises, columns, strict=True)
            ]
            (draft / QUIZ).write_bytes(quiz(sheet.heading.title, categories).encode())
            return
        folders = [*(copy.path(self.path) for copy in self.kept), *(copy.path(draft) for copy in added)]
        gatherings = [(name, [folder / f"{name}.{self.output}" for folder in folders]) for name in (SOLUTION, SUBJECT)]
        list(in_order(typesetter.gathered, gatherings, min(2, self.plan.drawing.jobs)))

    def _move_in(self, draft: Path, added: Sequence[Copy]) -> None:
        replaced = self.previous if self.previous and not self.kept else None
        for copy in (*(replaced.copies if replaced else ()), *added):
            shutil.rmtree(copy.path(self.path), ignore_errors=True)  # there only under --force
        for name in replaced.files if replaced else ():
            (self.path / name).unlink(missing_ok=True)
        (self.path / "variants").mkdir(parents=True, exist_ok=True)
        for copy in added:
            copy.path(draft).replace(copy.path(self.path))
        for name in (*self.shared, NAME):
            (draft / name).replace(self.path / name)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C is ignored for the instant that the moves take."""
    in_main = threading.current_thread() is threading.main_thread()
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN) if in_main else None
    try:
        yield
    finally:
        if in_main:
            signal.signal(signal.SIGINT, handler)

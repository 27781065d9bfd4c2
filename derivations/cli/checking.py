"""The command `check`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from derivations.cli.flags import chosen_exercise, method_flags, output_flags
from derivations.cli.output import SUFFIX_OF, deliver, format_for, refuse_to_overwrite, warn, write_whole
from derivations.model.catalogue import say
from derivations.model.errors import PasapasError, Place

if TYPE_CHECKING:
    from derivations.api import Report
    from derivations.reading.answer_sheet import AnswerSheet

MISTAKE_FOUND, UNREADABLE_COPY = 1, 2


@click.command()
@click.argument("source", metavar="INPUT")
@click.argument("copy", required=False, type=click.Path(path_type=Path, allow_dash=True))
@click.option("--blank", is_flag=True, help="Print the form to fill in.")
@click.option("--hints", is_flag=True, help="Say where the mistakes are without giving the right values.")
@method_flags
@output_flags
def check(source: str, copy: Path | None, blank: bool, output: Path | None, format: str | None, **flags: Any) -> None:
    """Mark a hand calculation, carrying errors forward.

    COPY is an answer sheet, - for standard input, or a folder of them. For a folder, -o names the folder of reports.
    """
    from derivations import api
    from derivations.reading.answer_sheet import read_answer_sheet
    from derivations.reading.text_files import decode, read_text
    from derivations.rendering.reports import blank_form

    refuse_to_overwrite(output, [source, copy])
    solution = api.solve(chosen_exercise(source, flags))
    warn(solution.warnings)
    if blank:
        if output and output.exists():
            raise PasapasError("output.exists", path=output)  # it may have been filled in since
        return deliver(blank_form(solution, flags["templates"]), output)
    if copy is None:
        raise PasapasError("answer.no_copy")
    mark = api.marker_for(solution)
    if copy.is_dir():
        sys.exit(check_folder(copy, lambda _, sheet: mark(sheet), output, format or "text", flags))
    format = format_for(format, output)
    text = decode(sys.stdin.buffer.read(), Place()) if str(copy) == "-" else read_text(copy)
    report = mark(read_answer_sheet(text, None if str(copy) == "-" else str(copy)))
    deliver(api.render(report, format, **flags), output)
    sys.exit(MISTAKE_FOUND if report.mistakes else 0)


def check_folder(
    folder: Path,
    mark: Callable[[Path, "AnswerSheet"], "Report"],
    output: Path | None,
    format: str,
    flags: dict[str, Any],
) -> int:
    from derivations import api
    from derivations.checking.classroom import Outcome, copies_in
    from derivations.reading.answer_sheet import read_answer_sheet
    from derivations.reading.text_files import read_text
    from derivations.rendering.reports import class_summary
    from derivations.rendering.spreadsheets import marks_csv, mistakes_csv

    output = output or folder.resolve().with_name(f"{folder.resolve().name}-corrections")
    if output.resolve().is_relative_to(folder.resolve()):
        raise PasapasError("answer.same_folder")
    paths = copies_in(folder)
    stems = [path.with_suffix("") for path in paths]
    outcomes = []
    with click.progressbar(paths, file=sys.stderr, hidden=not sys.stderr.isatty()) as progress:
        for path in progress:
            try:
                report = mark(path, read_answer_sheet(read_text(path), str(path)))
            except PasapasError as error:
                error.place = error.place or Place(str(path))
                outcomes.append(Outcome(path, error=error))
                continue
            outcomes.append(Outcome(path, report))
            stem = path.with_suffix("") if stems.count(path.with_suffix("")) == 1 else path
            write_whole(output / f"{stem.relative_to(folder)}{SUFFIX_OF[format]}", api.render(report, format, **flags))
    for outcome in outcomes:
        if outcome.error:
            click.echo(say("label.error", message=outcome.error), err=True)
    write_whole(output / "notes.csv", marks_csv(outcomes, folder))
    write_whole(output / "erreurs.csv", mistakes_csv(outcomes))
    deliver(class_summary(outcomes, as_json=format == "json"), None)
    click.echo(say("label.written_in", path=output), err=True)
    if any(outcome.error for outcome in outcomes):
        return UNREADABLE_COPY
    return MISTAKE_FOUND if any(outcome.copy and outcome.copy.mistakes for outcome in outcomes) else 0

"""The `pasapas` command. Each command imports the rest of the package only when it runs."""

import gc
import io
import sys
from typing import Any

import click

from derivations.cli import checking, documents, listing, variants
from derivations.model.catalogue import say
from derivations.model.errors import PasapasError

BAD_INPUT = 2


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except PasapasError as error:
            click.echo(say("label.error", message=error), err=True)
            context.exit(BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="pasapas")
def commands() -> None:
    """Worked solutions of optimisation exercises, step by step, in exact fractions and in French."""


for command in (
    documents.solve,
    documents.read,
    documents.sheet,
    checking.check,
    variants.variants,
    listing.list_command,
):
    commands.add_command(command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # a pipe on Windows would not take ≤
    gc.set_threshold(50_000)  # importing sympy makes many objects and no garbage
    try:
        commands(prog_name="pasapas")
    finally:
        gc.freeze()  # nor is it worth searching them on the way out

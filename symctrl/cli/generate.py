"""`symctrl generate`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from symctrl.classroom.files import check_target
from symctrl.classroom.generation.exercises import Exercises, exercises_of, shared_variants
from symctrl.classroom.generation.folders import check_folder, write_class
from symctrl.classroom.generation.recipes import offered, recipes
from symctrl.classroom.generation.rosters import read_roster
from symctrl.classroom.runner import Runner
from symctrl.classroom.sheet_writing import toml
from symctrl.classroom.sheets import sheet_of
from symctrl.cli.options import Settings, batch_options, names_folder, output_options, target_option
from symctrl.cli.progress import progress_bar
from symctrl.cli.solve import publish
from symctrl.cli.streams import SOLVED, deliver_text, warn
from symctrl.derivation.recipe import FEATURES, Recipe
from symctrl.errors import InputError
from symctrl.render.formats import format_of


class _Command(click.Command):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Features"):
            formatter.write_dl(list(FEATURES.items()))
        with formatter.section("Tasks, with their sizes (and the usual one) and features"):
            formatter.write_dl([(task, _offer(recipe)) for task, recipe in recipes().items()])


def _offer(recipe: Recipe) -> str:
    least, usual, most = recipe.sizes
    return f"{least}-{most} ({usual}): {', '.join(offered(recipe))}"


def _options() -> list[click.Parameter]:
    path = click.Path(readable=False)
    others = [option for option in output_options(usual="a sheet; in a folder, latex") if option.name != "target"]
    return [
        click.Option(["--size"], type=int, metavar="N", help="The order of a task's exercises."),
        click.Option(["--feature", "features"], multiple=True, metavar="WORD", help="What to teach; may be repeated."),
        click.Option(["--count"], default=1, metavar="N", help="Variants; with a roster, a task's problems a student."),
        click.Option(["--seed"], default=0, metavar="N", help="The same seed, 0 by default, gives the same exercises."),
        click.Option(["--roster"], type=path, metavar="FILE", help="A class list in CSV, with a column of ids."),
        target_option("Write to this file, or papers to this folder."),
        *others,
        *batch_options(),
    ]


@click.command("generate", cls=_Command, params=[click.Argument(["source"], metavar="TASK|TEMPLATE"), *_options()])
def command(
    source: str, size: int | None, features: tuple[str, ...], count: int, seed: int, roster: str | None, **parsed: Any
) -> int:
    """Make exercises of a TASK with friendly numbers, or variants of a TEMPLATE, a sheet of any tasks such as this:

    \b
      [[problem]]
      task = "expm"
      A = "[0 1; -a*b, -(a + b)]"
      vary = { a = "1..5", b = [2, 4] }
      require = ["a != b"]

    Each is solved and verified first. A folder gets every student's sheet, question paper and solution, and one answer
    key; symctrl check takes it in place of a sheet.

    \b
    Examples:
      symctrl generate expm --size 3 --feature repeated --count 30 --seed 1
      symctrl generate place --feature parameter --count 5 -o practice.pdf
      symctrl generate homework.toml --roster class.csv --seed 1 -o variants/
    """
    settings = Settings.of(parsed)
    exercises = exercises_of(source, size, features)
    if roster and not settings.target:
        raise InputError("a roster needs a folder for the papers, as in -o variants/")
    if settings.target and (roster or names_folder(parsed["target"])):
        return _write_folder(exercises, Path(roster) if roster else None, count, seed, settings.target, settings)
    if settings.target:
        check_target(settings.target, exercises.sheet.files)
    with (
        progress_bar("Drawing", count) as progress,
        Runner(settings.jobs, settings.timeout, progress=progress) as runner,
    ):
        sheet = exercises.one_sheet(count, seed, runner)
    replaces = settings.target is not None and settings.target.is_file()
    status = SOLVED
    if settings.format or format_of(settings.target or ""):
        status = publish(sheet_of(sheet), settings)
    else:
        deliver_text(toml(sheet), settings.target)
    if replaces:
        warn(f"the earlier {settings.target} was replaced")
    return status


def _write_folder(
    exercises: Exercises, roster: Path | None, count: int, seed: int, folder: Path, settings: Settings
) -> int:
    if not folder.is_dir() and (folder.suffix.lower() == ".toml" or format_of(folder)):
        raise InputError(f"a class's papers go in a folder, as in -o variants/, and {folder} names a file")
    check_folder(folder)
    students = read_roster(roster) if roster else None
    printer = replace(settings, format=settings.format or "latex").printer(exercises.sheet.notation)
    inputs = [*exercises.sheet.files, *filter(None, [roster, settings.preamble])]
    with Runner(settings.jobs, settings.timeout) as runner:
        draws = len(students) * max(len(exercises.varied), count) if students else count
        with progress_bar("Drawing", draws) as runner.progress:
            sheets = exercises.sheets(students, count, seed, runner)
        with progress_bar("Printing", len(sheets)) as runner.progress:
            remarks = write_class(sheets, exercises.sheet.headings, folder, printer, runner, inputs)
    for remark in (*shared_variants(sheets), *remarks):
        warn(remark)
    return SOLVED

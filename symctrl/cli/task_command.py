"""The subcommand of a task, made from its declaration."""

from __future__ import annotations

import re
from typing import Any

import click

from symctrl.classroom.sheets import Entry, Sheet
from symctrl.cli.options import Settings, Word, at_option, batch_options, marking_options, one_of, output_options
from symctrl.cli.solve import publish
from symctrl.cli.values import assignments, file_named, typed, value_of
from symctrl.derivation.task import Parameter, Task
from symctrl.notation.kinds import Choice, Flag
from symctrl.notation.read.options import nearest


def example_of(task: Task[...]) -> str:
    """The task's example as a line for a shell."""
    rest, words = dict(task.example), ["symctrl", task.name]
    words += [typed(rest.pop(key.name), key.kind) for key in task.parameters.values() if key.required]
    for name, value in rest.items():
        if name == "at":
            words += [f"--at {typed(f'{letter}={number}')}" for letter, number in value.items()]
        elif name == "assume":
            words += [f"--assume {typed(condition)}" for condition in ([value] if isinstance(value, str) else value)]
        elif isinstance(value, bool):
            words += [] if value == task.parameters[name].default else [_flag(name if value else f"no_{name}")]
        else:
            words += [_flag(name), typed(value, task.parameters[name].kind)]
    return " ".join(words)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _option(key: Parameter, name: str) -> click.Option:
    """`name` stands in for the key's own, which click would lower-case, so that F and f would meet."""
    flag, help = _flag(key.name), key.meaning
    if isinstance(key.kind, Flag):
        flags = flag if key.default is False else f"{flag}/{_flag('no_' + key.name)}"
        return click.Option([flags, name], is_flag=True, default=None, help=help)
    required = "  [required]" * key.required
    if isinstance(key.kind, Choice):
        help += f" {one_of(key.kind.words, key.default)}{required}"
        return click.Option([flag, name], type=Word(key.kind.words), metavar="WORD", multiple=True, help=help)
    help += f"  [default: {key.default}]" if isinstance(key.default, str | int) else required
    return click.Option([flag, name], metavar="VALUE", multiple=True, help=help)


class TaskCommand(click.Command):
    def __init__(self, task: Task[...]) -> None:
        self.task = task
        self.keys = {name: _option(key, f"key_{i}") for i, (name, key) in enumerate(task.parameters.items())}
        self.required = [name for name, key in task.parameters.items() if key.required]
        self.universal: list[click.Parameter] = [
            click.Option(["--assume"], multiple=True, metavar="CONDITION", help='Such as "beta < 0"; may be repeated.'),
            at_option(),
        ]
        check = click.Option(
            ["--check"], multiple=True, metavar="ANSWER", help="Mark your main answer, or KEY=VALUE; may be repeated."
        )
        self.common = [check, *marking_options(), *output_options(), *batch_options()]
        params = [click.Argument(["unnamed"], nargs=-1), *self.keys.values(), *self.universal, *self.common]
        super().__init__(task.name, params=params, help=task.description)

    def invoke(self, ctx: click.Context) -> int:
        given = self._given(ctx)
        values = {name: value_of(text) if isinstance(text, str) else text for name, text in given.items()}
        if ctx.params["assume"]:
            values["assume"] = list(ctx.params["assume"])
        if ctx.params["at"]:
            values["at"] = assignments(ctx.params["at"], "--at")
        files = (file_named(text) for text in given.values() if isinstance(text, str))
        sheet = Sheet((Entry("1", task=self.task.name, values=values),), files=tuple(filter(None, files)))
        if ctx.params["check"]:
            from symctrl.cli.check import check_alone

            return check_alone(sheet, ctx.params["check"], Settings.of(ctx.params), ctx.params["reveal"])
        if ctx.params["reveal"]:
            ctx.fail("--reveal goes with --check")
        return publish(sheet, Settings.of(ctx.params), alone=True)

    def _given(self, ctx: click.Context) -> dict[str, str | bool]:
        """The keys given by name, then the other required ones in order."""
        given = {}
        for name, option in self.keys.items():
            value = ctx.params[option.name or ""]
            if isinstance(value, tuple) and len(value) > 1:
                ctx.fail(f"{_flag(name)} is given twice; a list goes in one pair of quotes, with commas")
            if value not in (None, ()):
                given[name] = value[0] if isinstance(value, tuple) else value
        unnamed = ctx.params["unnamed"]
        wanted = [name for name in self.required if name not in given]
        wanted = wanted if len(unnamed) <= len(wanted) else self._with_system(wanted, given, unnamed)
        if len(unnamed) < len(wanted):
            ctx.fail(f"{self.name} needs {' and '.join(wanted[len(unnamed) :])}")
        if len(unnamed) > len(wanted):
            others = ", ".join(_flag(name) for name in self.keys if name not in given and name not in wanted)
            ctx.fail(
                f"{unnamed[len(wanted)]} is one value too many; put quotes around a value with spaces"
                + (f", and give any other key by name ({others})" if others else "")
            )
        return given | dict(zip(wanted, unnamed, strict=True))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Set the unnamed values apart, since click would take one that starts with a minus sign for an option."""
        options = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
        known = {flag: option for option in options for flag in (*option.opts, *option.secondary_opts)}
        named: list[str] = []
        unnamed: list[str] = []
        words = iter(args)
        for word in words:
            flag, equals, value = word.partition("=")
            flag = flag.replace("_", "-")
            if word == "--":
                unnamed += words
            elif flag in known:
                if not equals and not known[flag].is_flag:
                    equals, value = "=", next(words, "--")
                    if value == "--" or (value.startswith("--") and value in known):
                        ctx.fail(f"{flag} needs a value")
                named += [flag, value] if equals and not known[flag].is_flag else [flag + equals + value]
            elif word.startswith("--"):
                near = nearest(flag[2:], [name[2:] for name in known if name.startswith("--")], prefix="--")
                ctx.fail(f"{self.name} has no option {flag}{near}")
            else:
                unnamed.append(word)
        return super().parse_args(ctx, [*named, "--", *unnamed])

    def _with_system(self, wanted: list[str], given: dict[str, str | bool], unnamed: tuple[str, ...]) -> list[str]:
        """Where a task takes either F or A, B, C, D, none is required, yet they may come first without names."""
        free = [name for name in ("A", "B", "C", "D") if name in self.keys and name not in given]
        if "F" not in self.keys and not self.required:
            return [name for name in self.keys if name not in given][:1]
        if "F" not in self.keys or "F" in given or {"A", "F"} & set(self.required):
            return wanted
        extra = len(unnamed) - len(wanted)
        transfer = extra == 1 and (not free or re.search(r"(?<![A-Za-z_\\])[sz](?![A-Za-z_])", unnamed[0]))
        return [*(["F"] if transfer else free[:extra]), *wanted]

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*self.required, "[OPTIONS]"]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        def records(params: list[Any]) -> list[tuple[str, str]]:
            return [record for param in params if (record := param.get_help_record(ctx))]

        with formatter.section("Example"):
            formatter.write(f"  {example_of(self.task)}\n")
        with formatter.section("Keys (@FILE reads a value from a text or CSV file)"):
            formatter.write_dl(records([*self.keys.values(), *self.universal]))
        with formatter.section("Answer"):
            formatter.write_dl([(name, key.meaning) for name, key in self.task.keys.items()])
        with formatter.section("Options"):
            formatter.write_dl(records([*self.common, self.get_help_option(ctx)]))

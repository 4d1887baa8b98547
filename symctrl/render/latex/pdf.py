"""Runs an installed TeX engine, without shell escape and in a folder that is thrown away."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from symctrl.errors import NoPdf
from symctrl.render.document import Document, Exercise, Options
from symctrl.render.latex import styles

ENGINES = ("pdflatex", "lualatex", "xelatex", "tectonic")
SECONDS, SECONDS_A_MEGABYTE = 120, 300


def exercise_source(exercise: Exercise, options: Options) -> str:
    return styles.exercise_source(exercise, replace(options, fragment=False))


def assemble(document: Document, sources: Sequence[str], options: Options) -> bytes:
    """Raises `NoPdf` if no engine is installed, or if it fails."""
    return compiled(styles.assemble(document, sources, replace(options, fragment=False)))


def find_engine(source: str) -> str:
    """The first that is installed and can set the source."""
    unicode = source.startswith("% !TEX program = lualatex") or re.search(r"fontspec|unicode-math", source)
    wanted = ENGINES[1:] if unicode else ENGINES
    engine = next(filter(shutil.which, wanted), None)
    if engine is None:
        why = "the text has letters that need " if unicode else "a PDF needs "
        names = f"{', '.join(wanted[:-1])} or {wanted[-1]}"
        advice = "install TeX Live, MiKTeX or Tectonic, or ask for HTML, which needs nothing"
        raise NoPdf(f"{why}{names}, and none is installed; {advice}", source)
    return engine


def run(engine: str, source: str, folder: Path, halt: bool = True) -> str:
    """Compiles the source as `solution.tex` in the folder, and gives the log."""
    (folder / "solution.tex").write_text(source, encoding="utf-8")
    flags = ["-no-shell-escape", "-interaction=nonstopmode", *(["-halt-on-error"] if halt else [])]
    # Without the date and an id made from the folder's name, the same source gives the same bytes.
    start = ["-jobname=solution", r"\pdftrailerid{}\input{solution}"] if engine == "pdflatex" else ["solution.tex"]
    try:
        done = subprocess.run(
            [engine, *(["--untrusted", "--keep-logs"] if engine == "tectonic" else flags), *start],
            cwd=folder,
            env={**os.environ, "max_print_line": "1000", "SOURCE_DATE_EPOCH": "0"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=SECONDS + SECONDS_A_MEGABYTE * len(source) / 1e6,
        )
    except subprocess.TimeoutExpired:
        raise NoPdf(f"{engine} took too long and was stopped", source) from None
    except OSError as error:
        raise NoPdf(f"{engine} could not be started: {error.strerror}", source) from None
    log = folder / "solution.log"
    text = (log.read_bytes() if log.exists() else done.stdout + done.stderr).decode("utf-8", "replace")
    return text + (f"\n! it ended with status {done.returncode}" if done.returncode else "")


def compiled(source: str) -> bytes:
    engine = find_engine(source)
    with TemporaryDirectory(prefix="symctrl-") as name:
        folder = Path(name)
        log = run(engine, source, folder)
        if missing := re.search(r"^! LaTeX Error: File `(.*)' not found", log, re.MULTILINE):
            raise NoPdf(f"{engine} lacks {missing[1]}; install it, or ask for HTML, which needs nothing", source)
        if error := re.search(r"^! (.*)", log, re.MULTILINE):
            raise NoPdf(f"{engine} failed: {error[1].rstrip('.')}", source)
        if lost := re.search(r"Missing character: There is no ([^\x00-\x7f])", log):
            advice = "name one that has it with \\setmainfont in a preamble, or ask for HTML, which needs nothing"
            raise NoPdf(f"the font lacks the character {lost[1]}; {advice}", source)
        if not (folder / "solution.pdf").exists():
            raise NoPdf(f"{engine} wrote no PDF", source)
        return (folder / "solution.pdf").read_bytes()

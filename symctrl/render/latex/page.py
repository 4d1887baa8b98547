"""The parts of a page as LaTeX source that is tidy enough to edit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from textwrap import TextWrapper

from symctrl.render.document import Typed
from symctrl.render.latex.maths import tex
from symctrl.render.latex.text import escaped, typed
from symctrl.render.layout.breaking import Line
from symctrl.render.layout.equations import Equations
from symctrl.render.layout.page import Maths, Part, Piece, Prose, Title

COLUMNS = 110
MOST_LINES = 40  # TeX holds a whole alignment in memory, and beamer a whole frame
_WRAPPER = TextWrapper(COLUMNS, break_long_words=False, break_on_hyphens=False)


def words(text: Iterable[Piece]) -> str:
    return "".join(
        escaped(x) if isinstance(x, str) else typed(x.text) if isinstance(x, Typed) else f"${tex(x)}$" for x in text
    ).strip()


def body(parts: Iterable[Part], heading: str = r"\subsection*{{{}}}") -> str:
    """A blank line stands only where a paragraph starts, since one before a display would add space."""
    source, previous = "", None
    for part in parts:
        if isinstance(part, Title):
            source += "\n\n" + heading.format(words(part.text))
        elif isinstance(part, Prose):
            follows = part.resumes or (isinstance(previous, Title) and heading.startswith(r"\subsection"))
            source += ("\n" if follows else "\n\n") + _paragraph(part, isinstance(previous, Title | None))
        elif isinstance(part, Maths):
            source += "".join(f"\n{display(piece)}" for block in part.blocks for piece in shorter(block, MOST_LINES))
        else:
            from symctrl.render.plots.pgfplots import picture

            source += "\n\n" + picture(part)
        previous = part
    return source.strip("\n")


def _paragraph(prose: Prose, first: bool) -> str:
    text = words(prose.text)
    if prose.tone != "plain":
        text = f"\\emph{{{'Note' if prose.tone == 'warning' else 'Error'}:}} {text}"
    if prose.title:
        title = typed(prose.title) + ("" if prose.title.endswith((".", "?", ":")) else ".")
        space, font = (r"\medskip", "textbf") if prose.depth <= 1 else (r"\smallskip", "textit")
        text = f"{'' if first else space}\\{font}{{{title}}}" + (f"\\enspace\n{text}" if text else "")
    return "\n".join("\n".join(_WRAPPER.wrap(line)) for line in text.split("\n"))


def shorter(block: Equations, most: int) -> Iterator[Equations]:
    """A long block in pieces of at most so many lines."""
    if block.boxed or len(block.lines) <= most:
        yield block
        return
    for i in range(0, len(block.lines), most):
        lines = block.lines[i : i + most]
        yield Equations(lines, block.height * len(lines) / len(block.lines), small=block.small)


def display(block: Equations) -> str:
    inside = formula(block)
    if len(block.lines) > 1 and not block.boxed:
        source = f"\\begin{{align*}}\n{aligned_lines(block.lines)}\n\\end{{align*}}"
    else:
        source = f"\\[ {inside} \\]" if len(inside) < COLUMNS and "\n" not in inside else f"\\[\n{_folded(inside)}\n\\]"
    if not block.small:
        return source
    # The paragraph before keeps its own line spacing only if the display starts before the size changes.
    if len(block.lines) == 1 or block.boxed:
        return f"\\[ \\text{{\\footnotesize\\setlength{{\\arraycolsep}}{{0.28em}}$\\displaystyle\n{_folded(inside)}\n$}} \\]"
    return f"\\par\\nopagebreak{{\\footnotesize\\setlength{{\\arraycolsep}}{{0.28em}}\\vspace{{-\\baselineskip}}\n{source}}}%"


def formula(block: Equations) -> str:
    """A block as one formula, for display style."""
    if len(block.lines) == 1:
        source = tex([box for cell in block.lines[0] for box in cell], display=True)
    else:
        source = f"\\begin{{aligned}}\n{aligned_lines(block.lines)}\n\\end{{aligned}}"
    return f"\\boxed{{{source}}}" if block.boxed else source


def aligned_lines(lines: list[Line]) -> str:
    def one(line: Line) -> str:
        pairs = (f"{tex(line[j], True)} &{tex(line[j + 1], True)}" for j in range(0, len(line), 2))
        return _folded(" &\\quad ".join(pairs).strip())

    return " \\\\\n".join(map(one, lines))


def _folded(source: str) -> str:
    """Indented, and with a source line for each row of a matrix that does not fit one."""
    lines = []
    for line in source.split("\n"):
        if len(line) > COLUMNS:
            line = re.sub(r"\s*(?<!&)(= )?(\\left[\[(])?(\\begin\{)", r"\n\1\2\3", line).lstrip("\n")
        for part in line.split("\n"):
            rows = re.sub(r"(\\\\(?:\[[\d.]+ex\])?) ", "\\1\n", part).split("\n") if len(part) > COLUMNS else [part]
            lines += [x for row in rows for x in ([row] if len(row) <= COLUMNS else _WRAPPER.wrap(row))]
    return "\n".join(line if line.startswith("  ") else f"  {line}" for line in lines if line.strip())

"""The parts of a page as LaTeX source that is tidy enough to edit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from textwrap import TextWrapper

from symctrl.render.document import Typed
from symctrl.render.latex.maths import tex
from symctrl.render.latex.text import escaped, typed
from symctrl.render.layout.boxes import is_a
from symctrl.render.layout.breaking import TIMES, Line
from symctrl.render.layout.equations import LINE_GAP, Equations
from symctrl.render.layout.page import Maths, Part, Piece, Prose, Title

COLUMNS = 110
TALLEST = 400.0  # ems; TeX holds a whole alignment in memory
SMALL = r"\footnotesize\setlength{\arraycolsep}{0.28em}"
_WRAPPER = TextWrapper(COLUMNS, break_long_words=False, break_on_hyphens=False)


def words(text: Iterable[Piece]) -> str:
    return "".join(
        escaped(x) if isinstance(x, str) else typed(x.text) if isinstance(x, Typed) else f"${tex(x)}$" for x in text
    ).strip()


def body(parts: Iterable[Part], heading: str = "subsection") -> str:
    """A blank line stands only where a paragraph starts, since one before a display would add space."""
    source, previous = "", None
    for part in parts:
        if isinstance(part, Title):
            source += f"\n\n\\{heading}*{{{words(part.text)}}}"
        elif isinstance(part, Prose):
            follows = part.resumes or isinstance(previous, Title)
            source += ("\n" if follows else "\n\n") + _paragraph(part, isinstance(previous, Title | None))
        elif isinstance(part, Maths):
            source += "".join(f"\n{display(piece)}" for block in part.blocks for piece in shorter(block, TALLEST))
        else:
            from symctrl.render.plots.pgfplots import picture

            source += "\n\n" + picture(part)
        previous = part
    return source.strip("\n")


def _paragraph(prose: Prose, first: bool) -> str:
    text = prose.label + words(prose.text)
    if prose.title:
        title = typed(prose.heading)
        space, font = (r"\medskip", "textbf") if prose.depth <= 1 else (r"\smallskip", "textit")
        text = f"{'' if first else space}\\{font}{{{title}}}" + (f"\\enspace\n{text}" if text else "")
    return "\n".join("\n".join(_WRAPPER.wrap(line)) for line in text.split("\n"))


def shorter(block: Equations, room: float) -> Iterator[Equations]:
    """A tall block in pieces that each take at most so many ems, or one line."""
    start, used = 0, 0.0
    for i, height in enumerate([] if block.boxed else block.heights):
        if used and used + height + LINE_GAP > room:
            yield block.part(start, i)
            start, used = i, 0
        used += height + LINE_GAP
    yield block.part(start, None)


def display(block: Equations) -> str:
    if len(block.lines) == 1:
        inside = tex([box for cell in block.lines[0] for box in cell], display=True)
    else:
        lines = "".join(_folded(cells(line)) + _line_end(block, i) for i, line in enumerate(block.lines))
        if not block.boxed:
            return _aligned(lines, len(block.lines[0]) // 2, block.small)
        inside = stacked(block, lines)
    if block.boxed:
        inside = f"\\boxed{{{inside}}}"
    if block.small:
        inside = f"\\mbox{{{SMALL}$\\displaystyle\n{inside}\n$}}"
    return f"\\[ {inside} \\]" if len(inside) < COLUMNS and "\n" not in inside else f"\\[\n{_folded(inside)}\n\\]"


def stacked(block: Equations, lines: str) -> str:
    name = "aligned" if len(block.widths) > 1 else "gathered"
    return f"\\begin{{{name}}}\n{lines}\n\\end{{{name}}}"


def _line_end(block: Equations, i: int) -> str:
    """Matrices on neighbouring lines are kept apart, and no page ends before a factor or after a lone left side."""
    if i + 1 == len(block.lines):
        return ""
    left, right, following = block.lines[i][0], block.lines[i][-1], block.lines[i + 1][-1]
    tied = TIMES in following[:3] or (i == 0 and not left and not any(is_a(box, "relation") for box in right))
    return " \\\\" + "*" * (tied and not block.boxed) + "[1ex]" * (min(block.heights[i : i + 2]) > 2.4) + "\n"


def _aligned(lines: str, pairs: int, small: bool) -> str:
    name, count = (("gather*", "align*")[pairs], "") if pairs < 2 else ("alignat*", f"{{{pairs}}}")
    source = f"\\begin{{{name}}}{count}\n{lines}\n\\end{{{name}}}"
    # The paragraph ends first, or it would take on the spacing of the small type.
    return f"\\par\\nopagebreak{{{SMALL}\\vspace{{-\\baselineskip}}\n{source}}}%" if small else source


def cells(line: Line) -> str:
    if len(line) == 1:
        return tex(line[0], True)
    pairs = (f"{tex(line[j], True)} &{tex(line[j + 1], True)}" for j in range(0, len(line), 2))
    return " &\\qquad ".join(pairs).strip()


def _folded(source: str) -> str:
    """Indented, and cut before relations and signs. A matrix that is too long gets a source line for each row."""
    lines: list[str] = []
    for line in source.split("\n"):
        if line.startswith("  ") or len(line) <= COLUMNS:
            lines.append(line.removeprefix("  "))
            continue
        used = COLUMNS
        for term in _terms(line):
            if used + len(term) < COLUMNS:
                lines[-1] += f" {term}"
            elif len(term) <= COLUMNS:
                lines.append(term)
            else:
                rows = re.sub(r"(\\\\(?:\[[\d.]+ex\])?|\\begin\{\w+\}(?:\{[c|]+\})?) ", "\\1\n", term).split("\n")
                lines += [x for row in rows for x in ([row] if len(row) <= COLUMNS else _WRAPPER.wrap(row))]
            used = len(lines[-1])
    return "\n".join(f"  {line}" for line in lines if line)


def _terms(line: str) -> Iterator[str]:
    depth = start = 0
    for match in re.finditer(r"\\begin|\\end| (?=[=+-] |\\approx|\\qquad)", line):
        if match[0] != " ":
            depth += 1 if match[0] == "\\begin" else -1
        elif not depth:
            yield line[start : match.start()]
            start = match.end()
    yield line[start:]

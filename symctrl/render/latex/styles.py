"""Whole documents and fragments: an article, an exam, or slides."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symctrl.render.document import Document, Exercise, Options, Typed
from symctrl.render.latex.metrics import TexMeasure
from symctrl.render.latex.page import body, shorter, words
from symctrl.render.latex.text import in_any_encoding, one_line
from symctrl.render.layout.page import Layout, Maths, Part, Prose, Title, points_text

#: Width and height in ems. A fragment has to fit the standard classes as they come.
PAGES = {"article": (41.0, 52.0), "exam": (41.0, 52.0), "beamer": (39.0, 15.0)}
FRAGMENT_PAGES = {"article": (32.5, 38.0), "exam": (32.5, 38.0), "beamer": (27.5, 15.0)}
FRAME_HEIGHT = 19.5
SUBHEADING = "subsubsection"
SETTINGS = r"""\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex}
\setlength{\fboxsep}{5pt}
\setlength{\emergencystretch}{12em}"""
UNICODE_NOTE = (
    "% !TEX program = lualatex\n% The text has letters that pdflatex lacks: compile with lualatex or xelatex."
)
UNICODE_FONTS = r"""\usepackage[no-math]{fontspec}
\IfFontExistsTF{CMU Serif}{\setmainfont{CMU Serif}\setsansfont{CMU Sans Serif}}{%
  \IfFontExistsTF{DejaVu Serif}{\setmainfont{DejaVu Serif}[Scale=0.88]\setsansfont{DejaVu Sans}[Scale=0.88]}{%
    \IfFontExistsTF{Times New Roman}{\setmainfont{Times New Roman}\setsansfont{Arial}}{}}}"""
LATIN_FONTS = r"""\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}"""
CLASSES = {
    "article": r"""\documentclass[11pt,a4paper]{article}
\usepackage[margin=25mm]{geometry}""",
    "exam": r"""\documentclass[11pt,a4paper]{exam}
\usepackage[margin=25mm]{geometry}
\qformat{\Large\bfseries\thequestiontitle\hfill\normalsize\mdseries\thepoints\rule[-1.5ex]{0pt}{5ex}}
\renewcommand{\questionshook}{\setlength{\leftmargin}{0pt}\setlength{\labelwidth}{-\labelsep}}""",
    "beamer": r"""\documentclass[10pt,aspectratio=169,t]{beamer}
\usefonttheme[onlymath]{serif}
\setbeamertemplate{navigation symbols}{}
\setbeamertemplate{footline}{\hfill\insertpagenumber\hspace{2ex}\vspace{2ex}}
\setbeamertemplate{frametitle continuation}{}""",
}


def exercise_source(exercise: Exercise, options: Options) -> str:
    size = (FRAGMENT_PAGES if options.fragment else PAGES)[options.style]
    layout = Layout(exercise, options, TexMeasure(*size, shrinks=True))
    question, solution, title = layout.question(), layout.solution(), one_line(exercise.title)
    points = "" if exercise.points is None else points_text(exercise.points)
    room = f"{min(14, max(5, 2 + 1.5 * (exercise.points or 4))):g}cm"
    if options.style == "beamer":
        return "\n\n".join(_frames(title or "Problem", [*question, *solution], size[0]))
    if options.style == "exam" and not options.fragment:
        marks = "" if exercise.points is None else f"[{exercise.points:g}]"
        answer = _blank(room)
        if solution:
            heading = "Answer" if options.show == "answers" else "Solution"
            shown = f"\\subsection*{{{heading}}}\n{body(solution, SUBHEADING)}"
            answer = f"\\ifprintanswers\n{shown}\n\\else\n{answer}\n\\fi"
        return f"\\titledquestion{{{title or 'Problem'}}}{marks}\n\\leavevmode {body(question)}\n\n{answer}"
    if points:
        title = f"{title or 'Problem'} \\hfill {{\\normalsize\\mdseries {points}}}"
    source = (f"\\section*{{{title}}}\n" if title else "") + body([*question, *solution])
    return f"{source}\n\n{_blank(room)}" if options.style == "exam" and not solution else source


def _blank(room: str) -> str:
    return f"\\nopagebreak\\vspace*{{{room}}}"


def assemble(document: Document, sources: Sequence[str], options: Options) -> str:
    text = "\n\n".join(sources)
    if options.fragment:
        needs = "amsmath, amssymb and pgfplots" if r"\begin{tikzpicture}" in text else "amsmath and amssymb"
        engine = "" if text.isascii() else ", and a font and an engine for its letters"
        return (
            f"% Needs {needs}{engine}.\n\\par\\begingroup\n{SETTINGS}\n\n{in_any_encoding(text)}\n\n\\par\\endgroup\n"
        )
    if options.style == "exam" and sources:
        text = f"\\begin{{questions}}\n\n{text}\n\n\\end{{questions}}"
    text = "\n\n".join(filter(None, (_opening(document, options), text))) or r"\mbox{}"
    switch = options.style == "exam" and options.show != "questions"
    preamble = (
        "" if text.isascii() else UNICODE_NOTE,
        CLASSES[options.style],
        r"\printanswers % Remove this line to hide the solutions and leave room to write." if switch else "",
        LATIN_FONTS if text.isascii() else UNICODE_FONTS,
        r"\usepackage{amsmath,amssymb}",
        "\\usepackage{pgfplots}\n\\pgfplotsset{compat=1.16}" if r"\begin{tikzpicture}" in text else "",
        SETTINGS,
        options.preamble.strip(),
    )
    return "\n".join(filter(None, preamble)) + f"\n\\begin{{document}}\n\n{text}\n\n\\end{{document}}\n"


def _opening(document: Document, options: Options) -> str:
    title = one_line(document.title)
    rest = [one_line(text) for text in (document.course, document.author, document.date) if text.strip()]
    lines = [f"{{\\LARGE\\bfseries {title}\\par}}\\medskip"] if title else []
    lines += [f"{{{text}\\par}}" for text in rest]
    source = "\n".join(("\\begin{center}", *lines, "\\end{center}")) if lines else ""
    if options.style == "beamer":
        return source and f"\\begin{{frame}}[plain,c]\n{source}\n\\end{{frame}}"
    if options.style == "exam":
        total = sum(exercise.points or 0 for exercise in document.exercises)
        marks = f"\\qquad Total: {points_text(total)}" if total else ""
        source += f"\n\\ifprintanswers\\else\\medskip Name: \\hrulefill{marks}\\par\\medskip\\fi"
    return source.strip()


# ---- slides


def _frames(title: str, parts: list[Part], width: float) -> Iterator[str]:
    """A case starts a frame, and so does a step that would not fit. Beamer breaks what is still too long."""
    frames: list[tuple[str, list[Part]]] = [("", [])]
    used = 0.0
    for group in _groups(parts, width):
        first, height = group[0], sum(_height(part, width) for part in group)
        if isinstance(first, Title):
            frames.append((words(first.text), []))
            used = 0
            continue
        if used and used + min(height, FRAME_HEIGHT) > FRAME_HEIGHT:
            frames.append((frames[-1][0], []))
            used = 0
        frames[-1][1].extend(group)
        used += height
    for subtitle, inside in frames:
        if inside:
            heading = f"{{{title}}}" + (f"{{{subtitle}}}" if subtitle else "")
            yield f"\\begin{{frame}}[allowframebreaks=1]{heading}\n\\relax {body(inside)}\n\\end{{frame}}"


def _groups(parts: list[Part], width: float) -> Iterator[list[Part]]:
    """What should stay on one frame: a step if it fits, or else a sentence with the start of its display."""
    steps: list[list[Part]] = []
    for part in parts:
        starts = not isinstance(part, Maths) and not (isinstance(part, Prose) and part.resumes)
        if starts or not steps or isinstance(steps[-1][0], Title):
            steps.append([])
        steps[-1].append(part)
    for step in steps:
        if sum(_height(part, width) for part in step) <= FRAME_HEIGHT:
            yield step
            continue
        waiting: list[Part] = []
        for part in step:
            if not isinstance(part, Maths):
                waiting.append(part)
                continue
            for block in part.blocks:
                for piece in shorter(block, FRAME_HEIGHT - 5):
                    group = [*waiting, Maths([piece])]
                    apart = waiting and sum(_height(x, width) for x in group) > FRAME_HEIGHT
                    yield from (waiting, group[-1:]) if apart else [group]
                    waiting = []
        if waiting:
            yield waiting


def _height(part: Part, width: float) -> float:
    if isinstance(part, Maths):
        return sum(block.height + 1.4 for block in part.blocks)
    if not isinstance(part, Prose):
        return 0 if isinstance(part, Title) else FRAME_HEIGHT - 3
    measure = TexMeasure(width, FRAME_HEIGHT)
    sizes = [
        measure.size(x) if isinstance(x, list) else (0.46 * len(x.text if isinstance(x, Typed) else x), 1.0)
        for x in (part.title + "  ", *part.text)
    ]
    lines = sum(length for length, _ in sizes) // width
    return 1.2 * lines + max(height for _, height in sizes) + (0.8 if part.title else 0.3)

"""Pages of text at a terminal's width, in what its encoding can show."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from symctrl.render import typed
from symctrl.render.document import Document, Exercise, Options, Typed
from symctrl.render.layout.equations import Equations
from symctrl.render.layout.page import Layout, Maths, Part, Piece, Prose, Title, points_text
from symctrl.render.terminal.drawing import ASCII, Pen, beside, columns_of, padded, picture

INDENT = 4
NARROWEST, USUAL, WIDEST_PROSE = 36, 80, 100
BOLD, ITALIC, YELLOW, RED, GREEN, CYAN = "1", "3", "33", "31", "32", "1;36"
_TIE = "\0"  # a blank at which no line breaks
_COMMANDS = {name: char for char, name in typed.SYMBOLS.items()} | typed.ALIASES


def exercise_source(exercise: Exercise, options: Options) -> str:
    terminal = Terminal(options)
    layout = Layout(exercise, options, terminal.pen)
    points = "" if exercise.points is None else f" ({points_text(exercise.points)})"
    title = terminal.words([Typed(exercise.title or ("Problem" if points else "")), points])
    chunks = [terminal.heading(title, "═" if terminal.unicode else "=")] if title else []
    chunks += [chunk for part in (*layout.question(), *layout.solution()) for chunk in terminal.part(part)]
    return "\n\n".join("\n".join(line.rstrip() for line in chunk) for chunk in chunks if chunk)


def assemble(document: Document, exercises: Sequence[str], options: Options) -> str:
    terminal = Terminal(options)
    heads = ((document.title, BOLD), (document.course, ""), (document.author, ""), (document.date, ""))
    lines = [terminal.painted(x, code) for text, code in heads for x in terminal.wrapped(terminal.words([Typed(text)]))]
    return "\n\n\n".join(filter(None, ("\n".join(lines), *exercises))) + "\n"


class Terminal:
    def __init__(self, options: Options) -> None:
        self.columns = max(options.width or USUAL, NARROWEST)
        self.colour, self.encoding = options.colour, options.encoding
        self.unicode = self.can_show("⎡─β𝒞₁")
        self.pen = Pen(self.columns - INDENT, self.unicode)

    def can_show(self, text: str) -> bool:
        try:
            text.encode(self.encoding)
        except (UnicodeError, LookupError):
            return text.isascii()
        return True

    def shown(self, text: str) -> str:
        """A character that the encoding lacks is spelt out, loses its accent, or becomes a question mark."""
        text = typed.printable(text)
        if self.can_show(text):
            return text
        bare = {x: unicodedata.normalize("NFKD", x).encode("ascii", "ignore").decode() for x in set(text)}
        return "".join(x if self.can_show(x) else ASCII.get(x) or bare[x] or "?" for x in text)

    def painted(self, text: str, code: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if self.colour and code and text else text

    def heading(self, text: str, rule: str) -> list[str]:
        lines = self.wrapped(text)
        return [*(self.painted(line, CYAN) for line in lines), rule * max(map(columns_of, lines), default=0)]

    def part(self, part: Part) -> Iterator[list[str]]:
        if isinstance(part, Title):
            yield self.heading(self.words(part.text), self.pen.rule)
        elif isinstance(part, Prose):
            yield self.prose(part)
        elif isinstance(part, Maths):
            yield from map(self.equations, part.blocks)
        elif part.caption:
            yield self.wrapped(self.shown(f"[Plot: {part.caption.rstrip('.')}. It is drawn in PDF and HTML.]"))

    def prose(self, prose: Prose) -> list[str]:
        title, code = self.words([Typed(prose.heading)]), {"warning": YELLOW, "error": RED}.get(prose.tone, "")
        lines = self.wrapped(f"{title} {prose.label}{self.words(prose.text)}")
        if title and lines[0].startswith(title):
            return [self.painted(title, BOLD if prose.depth <= 1 else ITALIC) + lines[0][len(title) :], *lines[1:]]
        return [self.painted(line, code) for line in lines]

    def words(self, text: Iterable[Piece]) -> str:
        def one(piece: Piece) -> str:
            if isinstance(piece, Typed):
                return self.shown("".join(_readable(x) if maths else x for maths, x in typed.pieces(piece.text)))
            if isinstance(piece, str):
                return self.shown(piece)
            formula = self.shown(self.pen.flat(piece))
            return formula.replace(" ", _TIE) if len(formula) < self.columns / 2 else formula

        return "".join(map(one, text))

    def wrapped(self, text: str) -> list[str]:
        lines: list[str] = []
        room = min(self.columns, WIDEST_PROSE)
        for paragraph in re.split(r"\n\s*\n", text.strip()):
            lines += [""] * bool(lines)
            used = room
            for word in (x[i : i + room] for x in paragraph.split() for i in range(0, len(x), room)):
                width = columns_of(word)
                if used + 1 + width > room:
                    lines.append(word)
                    used = width
                else:
                    lines[-1] += f" {word}"
                    used += 1 + width
        return [line.replace(_TIE, " ") for line in lines]

    def equations(self, block: Equations) -> list[str]:
        cells = [[self.pen.draw(cell) for cell in line] for line in block.lines]
        widths = [max(line[j].width for line in cells if j < len(line)) for j in range(max(map(len, cells)))]
        airy = any(len(cell.lines) > 1 for line in cells for cell in line)
        lines: list[str] = []
        for line in cells:
            parts = [
                padded(x, widths[j] + (4 if j and j % 2 == 0 else 0), (1 - j % 2) * (len(line) > 1))
                for j, x in enumerate(line)
            ]
            lines += [""] * (airy and bool(lines)) + [self.shown(text.rstrip()) for text in beside(parts).lines]
        if block.boxed:
            width = max(map(columns_of, lines))
            corners, bar = "┌┐└┘" if self.unicode else "++++", self.painted(self.pen.bar, GREEN)
            top, bottom = (
                self.painted((self.pen.rule * (width + 2)).join(ends), GREEN) for ends in (corners[:2], corners[2:])
            )
            lines = [top, *(f"{bar} {padded(picture(x), width, 0).lines[0]} {bar}" for x in lines), bottom]
        return [" " * INDENT + line for line in lines]


def _readable(source: str) -> str:
    """A user's LaTeX with its commands for symbols, fractions and matrices spelt as a terminal would have them."""
    source = re.sub(r"\\(left|right|[bB]igg?[lr]?|displaystyle)\b\.?|\\!", "", source)
    source = re.sub(r"\\begin\{\w+\}\s*", "[", re.sub(r"\s*\\end\{\w+\}", "]", source))
    source = re.sub(r"\s*(?<!\\)&\s*", ", ", re.sub(r"\s*\\\\\s*", "; ", source))
    source = re.sub(r"\\([,;: ]|q?quad)", " ", source)
    source = re.sub(r"\\([A-Za-z]+)", lambda x: _COMMANDS.get(x[1], x[1] if x[1] in typed.FUNCTIONS else x[0]), source)

    def grouped(text: str) -> str:
        return text if text.isdigit() or len(text) == 1 else f"({text})"

    rules = (
        (r"\\[dt]?frac\s*(?:\{([^{}]*)\}|(\w))\s*(?:\{([^{}]*)\}|(\w))",
         lambda x: f"{grouped(x[1] or x[2] or '')}/{grouped(x[3] or x[4] or '')}"),
        (r"\\(?:math|text|operatorname|boldsymbol)[a-z]*\s*\{([^{}]*)\}", lambda x: x[1]),
        (r"([_^])\{([^{}]*)\}", lambda x: x[1] + grouped(x[2])),
        (r"\\(?![dt]?frac)([a-z]+)\s*(?:\{([^{}]*)\}|(?<= )(\w))", lambda x: f"{x[1]}({x[2] or x[3] or ''})"),
    )  # fmt: skip
    for _ in range(typed.DEEPEST):
        for pattern, change in rules:
            source = re.sub(pattern, change, source)
    return source.replace("\\", "")

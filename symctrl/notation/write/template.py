"""The small language in which tasks write their formulas and sentences, without any markup.

    p(A) = {terms} = {value}            `{name}` is a value, `{name:factored}` one in a form of `value.FORMS`
    (s I - A)^-1 = adj(s I - A)/chi(s)  a space multiplies; `/` takes its two neighbours; round brackets only group
    [B, A B; 0 | C]   F_0  F_{j}  x_(k+1)  A^T  y'  e^(A t)  -1 +- 2 jj  "words"  "plural:"  a, b
    hat(x) tilde(k) bar(x) dot(x) ddot(x) star(V) perp(V) cal(V)   set(a, b)  group(a b)  at(f, s = 0)
    sum(i = 1, n, body)  int(0, t, body dd tau)  lim(s -> 0, body)  Res(s = p, body)
    = != < > <= >= ~= := -> <- <-> => <=> in notin subset   and or cap cup oplus kron times cdot mod

`K`, `L`, `Ctrb`, `Obsv`, `I`, `s` and `jj` are the letters that a course may rename; a backtick before one gives the
plain letter. `oo`, `dd`, `partial`, `empty`, `RR`, `CC` and `...` are symbols. A value may be anything that `write`
takes, a tree, or a str, which is a template in its turn. Ones, zeros and repeated links of a chain are left out.

In a sentence, `$...$` is a formula. Outside one, `{name}` gives a str as a sentence, a list as "a, b and c" and any
other value as a formula, and `{name|is|are}` picks the first word if the value is true, 1 or a list of one.
`<<...>>` marks what brief detail keeps of a sentence. Without a mark, it keeps those that follow a step's last formula.
Two cues are for the layout: `{:where}` is the word that leads into definitions, and a sentence that starts with `{:,}`
ends the display before it with a comma.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from symctrl.exact.cases import AllOf, AnyOf, Comparison
from symctrl.exact.linear import Matrix, Root
from symctrl.notation import tree
from symctrl.notation.tree import Node, Template, Value, mapped
from symctrl.notation.write.constructors import chain, tidied
from symctrl.notation.write.template_parser import Slot, parse
from symctrl.notation.write.value import Writing, explain_roots, separately, write

_PIECE = re.compile(r"\$([^$]+)\$|\{(\w+)(?::(\w+))?(?:\|([^|}]*)\|([^|}]*))?\}|\{:(where|,)\}")
_FINDING = re.compile(r"<<(.*?)>>")


class Cue(str):
    """A piece of a sentence that the layout knows by its type. Everything else prints it as it is."""


class Where(Cue):
    """The word that leads into definitions."""


class Comma(Cue):
    """An empty piece, which says that the display before it ends in a comma."""


@dataclass(frozen=True, eq=False)
class Sentence:
    text: str
    values: Mapping[str, Any] = field(default_factory=dict)

    def in_brief(self, closes_step: bool) -> Sentence:
        """What brief detail keeps of it, which may be nothing."""
        marked = _FINDING.findall(self.text)
        return Sentence(" ".join(marked) if marked or not closes_step else self.text, self.values)


def formula(text: str, /, **values: Any) -> Node:
    return Template(text, values)


def node_of(value: Any, form: str = "") -> Node:
    return value if isinstance(value, Node) else Template(value) if isinstance(value, str) else Value(value, form)


def total(terms: Iterable[Any]) -> Node:
    """A sum of formulas or values, shown and not worked out."""
    return tree.Sum(tuple(map(node_of, terms)))


def product(factors: Iterable[Any]) -> Node:
    return tree.Product(tuple(map(node_of, factors)))


def items(parts: Iterable[Any]) -> Node:
    """Formulas with commas between them."""
    return tree.Items(tuple(map(node_of, parts)))


def grid(rows: Iterable[Iterable[Any]], row_rules: Sequence[int] = (), column_rules: Sequence[int] = ()) -> Node:
    """A matrix of formulas or values, with a rule after so many rows or columns."""
    cells = tuple(tuple(map(node_of, row)) for row in rows)
    down = sorted({i for i in row_rules if 0 < i < len(cells)})
    across = sorted({j for j in column_rules if cells and 0 < j < len(cells[0])})
    return tree.Grid(cells, tuple(down), tuple(across))


def ruled(M: Matrix, row_rules: Sequence[int] = (), column_rules: Sequence[int] = ()) -> Node:
    """A matrix ruled in blocks."""
    return grid(M.rows, row_rules, column_rules)


def table(rows: Iterable[Iterable[Any]], header: Iterable[Any] = (), labelled: bool = False) -> Node:
    return tree.Table(tuple(tuple(map(node_of, row)) for row in rows), tuple(map(node_of, header)), labelled)


def resolve(node: Node, w: Writing, values: Mapping[str, Any] | None = None) -> Node:
    """The tree with its templates parsed and its values written. An equals sign next to a rounded value gives way."""
    if type(node) is tree.Name or type(node) is tree.Number:
        return node
    match node:
        case Template():
            return resolve(parse(node.text), w, node.values)
        case Slot(name, form):
            value = (values or {})[name]
            return resolve(parse(value), w, values) if isinstance(value, str) else resolve(node_of(value, form), w)
        case Value(Root(kind="named") as root, "decimal"):
            return explain_roots(root.factor.coefficients, w)
        case Value(list() | tuple() as parts, form) if any(isinstance(part, Node) for part in parts):
            return tree.Items(tuple(resolve(node_of(part, form), w) for part in parts))
        case Value(value, form):
            return write(value, w, form)
        case tree.Relation(parts, operators):
            written, rounded = [], []
            for part in parts:
                before = w.rounded
                written.append(resolve(part, w, values))
                rounded.append(w.rounded > before)
            signs = ("~=" if op == "=" and any(rounded[i : i + 2]) else op for i, op in enumerate(operators))
            if len(parts) == 2:
                return tree.Relation(tuple(written), tuple(signs))
            return chain(written, signs)
    return tidied(mapped(node, lambda child: resolve(child, w, values)))


def spoken(sentence: Sentence, w: Writing) -> tuple[str | Node, ...]:
    """A sentence as words and inline formulas."""
    pieces: list[str | Node] = []
    for piece in _pieces(sentence.text, sentence.values, w):
        if type(piece) is str and pieces and type(last := pieces[-1]) is str:
            pieces[-1] = last + piece
        elif piece != "" or isinstance(piece, Cue):
            pieces.append(piece)
    return tuple(pieces)


def _pieces(text: str, values: Mapping[str, Any], w: Writing) -> Iterator[str | Node]:
    text, end = _FINDING.sub(r"\1", text), 0
    for match in _PIECE.finditer(text):
        yield text[end : match.start()]
        end = match.end()
        maths, name, form, one, many, cue = match.groups()
        if cue:
            yield Where("where") if cue == "where" else Comma()
        elif maths:
            yield resolve(parse(maths), w, values)
        elif one is not None:
            yield one if _count(values[name]) == 1 else many
        else:
            yield from _quoted(values[name], form or "", values, w)
    yield text[end:]


def _count(value: Any) -> int:
    if isinstance(value, list | tuple):
        return sum(item.factor.degree if isinstance(item, Root) else 1 for item in value)
    return (
        len(value.items)
        if isinstance(value, tree.Items)
        else value.factor.degree
        if isinstance(value, Root)
        else int(value)
    )


def _quoted(value: Any, form: str, values: Mapping[str, Any], w: Writing) -> Iterator[str | Node]:
    match value:
        case str():
            yield from _pieces(value, values, w)
        case Sentence():
            yield from _pieces(value.text, value.values, w)
        case int() if value >= 0:
            yield str(value)
        case Comparison() | AllOf() | AnyOf():
            yield from in_words(write(value, w))
        case Root() | list() | tuple() | tree.Items():
            parts = [value] if isinstance(value, Root) else value.items if isinstance(value, tree.Items) else value
            if any(isinstance(part, str | Sentence | Node | int) for part in parts):
                yield from _joined([list(_quoted(part, form, values, w)) for part in parts], "and")
            else:
                yield from _joined([[node] for node in separately(parts, w, form or "roots")], "and")
        case _:
            yield resolve(node_of(value, form), w)


def _joined(parts: list[list[str | Node]], word: str) -> Iterator[str | Node]:
    if not parts:
        yield "none"
    for i, part in enumerate(parts):
        yield "" if not i else f" {word} " if i == len(parts) - 1 else ", "
        yield from part


def in_words(condition: Node) -> Iterator[str | Node]:
    """A written condition with its "and" and "or" as words, between which a line may break."""
    if not isinstance(condition, tree.Infix):
        yield condition.words if isinstance(condition, tree.Text) else condition
        return
    parts: list[list[str | Node]] = [
        ["(", *in_words(part), ")"] if isinstance(part, tree.Infix) else [part] for part in condition.parts
    ]
    yield from _joined(parts, condition.word)

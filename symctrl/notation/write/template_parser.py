"""The parser of the tasks' formula templates, which `template` describes. It never sees a user's text."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args, get_type_hints

from symctrl.notation import tree
from symctrl.notation.tree import Name, Node

RELATIONS = ("=", "!=", "<", ">", "<=", ">=", "~=", ":=", "->", "<-", "<->", "=>", "<=>", "in", "notin", "subset")
SIGNS = ("+", "-", "+-", "-+")
#: Infix words, from the loosest to the tightest; None stands for the relations and "+" for the signs.
_LEVELS = ("or", "and", None, "mod", "cup", "oplus", "+", "cap", "times", "kron", "cdot")
_CLOSERS = {"", ")", "]", ",", ";", "|", *RELATIONS, *SIGNS, *filter(None, _LEVELS)}
_TOKEN = re.compile(
    r"""(\s*)(\{[\w:]+\}|"[^"]*"|\d+(?:\.\d+)?|`?[A-Za-z]+\d*|\.\.\.|<=>|<->|[<>!~:]=|[-=]>|<-(?= )|\+-|-\+|\S)"""
)

NAMES = {
    "K": Name("K", "gain"),
    "L": Name("L", "observer_gain"),
    "Ctrb": Name("C", "controllability"),
    "Obsv": Name("O", "observability"),
    "I": tree.IDENTITY,
    "s": Name("s", "variable"),
    "jj": tree.IMAGINARY,
    "pi": tree.PI,
    "oo": Name("oo", "infinity"),
    "dd": Name("d", "differential"),
    "partial": Name("d", "partial"),
    "empty": Name("empty", "empty"),
    "RR": Name("R", "reals"),
    "CC": Name("C", "complexes"),
    "...": tree.DOTS,
}
FUNCTIONS = {
    *("exp", "sqrt", "root", "abs", "norm", "conjugate", "binomial", "factorial", "log", "atan", "atan2", "arg"),
    *("sin", "cos", "tan", "sinh", "cosh", "Heaviside", "DiracDelta", "KroneckerDelta", "Re", "Im", "sign"),
    *("det", "tr", "rank", "ker", "im", "dim", "span", "adj", "diag", "deg", "gcd", "lcm", "vec", "spec"),
}
OPERATORS = ("sum", "prod", "int", "lim", "Res", "max", "min", "bigcap")
_MARKS = get_args(get_type_hints(tree.Accent)["mark"])


@dataclass(frozen=True, slots=True)
class Slot(Node):
    name: str
    form: str


@cache
def parse(text: str) -> Node:
    parser = _Parser(text)
    node = parser.items()
    parser.take("")
    return node


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, [("", ""), *reversed(_TOKEN.findall(text))]

    @property
    def next(self) -> str:
        return str(self.tokens[-1][1])

    def take(self, expected: str | None = None) -> str:
        if not self.tokens or expected not in (None, self.next):
            raise SyntaxError(f"the template {self.text!r} is malformed")
        return str(self.tokens.pop()[1])

    def separated(self) -> tuple[Node, ...]:
        found = [self.level(0)]
        while self.next == ",":
            self.take()
            found.append(self.level(0))
        return tuple(found)

    def items(self) -> Node:
        found = self.separated()
        return found[0] if len(found) == 1 else tree.Items(found)

    def level(self, depth: int) -> Node:
        if depth == len(_LEVELS):
            return self.product()
        word = _LEVELS[depth]
        if word == "+":
            return self.terms(depth)
        parts, operators = [self.level(depth + 1)], []
        while self.next in (RELATIONS if word is None else (word,)):
            operators.append(self.take())
            parts.append(self.level(depth + 1))
        if not operators:
            return parts[0]
        if word is None:
            return tree.Relation(tuple(parts), tuple(operators))
        return tree.Infix("dot" if word == "cdot" else word, tuple(parts))

    def terms(self, depth: int) -> Node:
        found: list[Node] = []
        while not found or self.next in SIGNS:
            sign: Any = self.take() if self.next in SIGNS else "+"
            term = self.level(depth + 1)
            found.append(term if sign == "+" else tree.Signed(term, sign))
        return found[0] if len(found) == 1 else tree.Sum(tuple(found))

    def product(self) -> Node:
        factors = [self.postfix()]
        while self.next not in _CLOSERS:
            if self.next == "/":
                self.take()
                factors[-1] = tree.Fraction(factors[-1], self.postfix())
            else:
                factors.append(self.postfix())
        return factors[0] if len(factors) == 1 else tree.Product(tuple(factors))

    def postfix(self) -> Node:
        bracketed, node = self.next == "(", self.primary()
        while True:
            if self.next == "'":
                self.take()
                node = tree.Accent(node, "prime")
            elif self.next == "_":
                self.take()
                index = self.primary(calls=False)
                node = tree.Subscript(
                    node, Name(index.text) if isinstance(index, Name) and index.text != "oo" else index
                )
            elif self.next == "^":
                self.take()
                node = self.power(node)
            elif self.tokens[-1] == ("", "(") and not bracketed and not isinstance(node, tree.Number):
                node = tree.Apply(node, self.arguments())
            else:
                return node

    def power(self, base: Node) -> Node:
        negative = self.next == "-" and self.take()
        exponent = self.primary(calls=False)
        if exponent == Name("T") and base != Name("e"):
            exponent = tree.TRANSPOSE
        exponent = tree.Signed(exponent) if negative else exponent
        return tree.Call("exp", (exponent,)) if base == Name("e") else tree.Power(base, exponent)

    def arguments(self) -> tuple[Node, ...]:
        self.take("(")
        found = self.separated()
        self.take(")")
        return found

    def primary(self, calls: bool = True) -> Node:
        if self.next == "(":
            found = self.arguments()
            return found[0] if len(found) == 1 else tree.Items(found)
        token = self.take()
        if token == "[":
            return self.grid()
        if token.startswith("{"):
            name, _, form = token[1:-1].partition(":")
            return Slot(name, form)
        if token.startswith('"'):
            return tree.Text(token[1:-1].removesuffix(":"), plural=token.endswith(':"'))
        if token[:1].isdigit():
            return tree.Number(token)
        if calls and self.tokens and self.tokens[-1] == ("", "(") and (call := self.call(token)):
            return call
        if token not in NAMES and not token.lstrip("`")[:1].isalpha():
            raise SyntaxError(f"the template {self.text!r} is malformed")
        return NAMES.get(token) or Name(token.lstrip("`"))

    def call(self, name: str) -> Node | None:
        if name not in (*FUNCTIONS, *OPERATORS, *_MARKS, "at", "set", "group"):
            return None
        args = self.arguments()
        if name in FUNCTIONS or (name in ("max", "min") and not isinstance(args[0], tree.Relation)):
            return tree.Call(name, args)
        if name in OPERATORS:
            return tree.Operator(name, args[-1], *args[:-1])
        if name == "at":
            return tree.Evaluated(*args)
        body = args[0] if len(args) == 1 else tree.Items(args)
        mark: Any = name
        return tree.Accent(body, mark) if name in _MARKS else tree.Group(body, "set" if name == "set" else "round")

    def grid(self) -> Node:
        rows, rules = [list(self.separated())], set()
        while (token := self.take()) != "]":
            if token == "|":
                rules.add(len(rows[-1]))
            elif token == ";":
                rows.append([])
            else:
                raise SyntaxError(f"the template {self.text!r} is malformed")
            rows[-1] += self.separated()
        return tree.Grid(tuple(map(tuple, rows)), column_rules=tuple(sorted(rules)))

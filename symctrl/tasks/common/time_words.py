"""What tells continuous time from discrete time on the page, so that one set of steps serves both."""

from __future__ import annotations

from symctrl.derivation import Given
from symctrl.exact.signals import Time


def kernel_of(time: Time) -> str:
    """The template of the mode that belongs to the transform's variable."""
    return "z^k" if time.discrete else "e^(s t)"


def mode_of(time: Time, pole: str) -> str:
    """The template of the mode at a pole."""
    return f"{pole}^k" if time.discrete else f"e^({pole} t)"


def stable_region(discrete: bool) -> str:
    return "inside the unit circle" if discrete else "in the open left half-plane"


def signals(discrete: bool, **symbols: str) -> dict[str, str]:
    """Templates for signals: `{x}` is x or x(k), and `{dx}` its derivative or x(k + 1)."""
    now = {name: f"{symbol}(k)" if discrete else symbol for name, symbol in symbols.items()}
    return now | {f"d{name}": f"{symbol}(k + 1)" if discrete else f"dot({symbol})" for name, symbol in symbols.items()}


def state_equation(discrete: bool, driven: bool = True) -> str:
    """The template of a model's first equation, with or without its input."""
    return ("{dx} = A {x}" + " + B {u}" * driven).format(**signals(discrete, x="x", u="u"))


def output_equation(discrete: bool, direct: bool = False) -> str:
    """The template of a model's second equation, with or without its feedthrough."""
    return ("{y} = C {x}" + " + D {u}" * direct).format(**signals(discrete, x="x", u="u", y="y"))


def derivative_of(name: str, order: int) -> str:
    """The template of a signal's derivative: in dots up to the second."""
    return (name, f"dot({name})", f"ddot({name})")[order] if order < 3 else f"{name}^(group({order}))"


def variable_name(given: Given) -> str:
    """The letter of the transform in the problem's time."""
    return Time(given.discrete).variable.atom.name

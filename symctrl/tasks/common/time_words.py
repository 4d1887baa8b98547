"""What tells continuous time from discrete time on the page, so that one set of steps serves both."""

from __future__ import annotations

from symctrl.exact import Time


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

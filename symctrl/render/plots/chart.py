"""What a plot shows, as points and labels that any format can draw."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from symctrl.derivation.plots import BodePlot, Plot, PolePlot, StepPlot, TimePlot
from symctrl.errors import Unsupported
from symctrl.exact.field import Scalar, is_rational_in, lowest_terms, s, z
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal, Time, inverse_laplace, inverse_z
from symctrl.notation import tree
from symctrl.notation.tree import Node, Template
from symctrl.notation.write.template import resolve
from symctrl.notation.write.value import Writing
from symctrl.render.layout.boxes import Atom, Row
from symctrl.render.layout.typeset import Style, Typesetter
from symctrl.render.plots import sampling
from symctrl.render.plots.sampling import Point, Undrawable

MOST_CURVES = 9
#: Told apart by the colour-blind too; the dashes tell them apart in grey.
COLOURS = ("0072B2", "D55E00", "009E73", "CC79A7", "000000", "E69F00", "56B4E9", "777777", "882255")
DASHES: tuple[tuple[int, ...], ...] = ((), (5, 2), (5, 2, 1, 2))
BODE_SAMPLES = 200


@dataclass(frozen=True)
class Series:
    label: Row
    points: list[Point]
    style: Literal["line", "stem", "pole", "moved", "zero"]  # a second set of poles has squares, which hide no cross


@dataclass(frozen=True)
class Chart:
    caption: str
    series: list[Series]
    x_label: Row
    y_label: Row
    x_range: Point
    y_range: Point
    logarithmic: bool = False  # along x
    plane: bool = False  # the complex plane, with its axes through the origin
    circle: bool = False  # the unit circle, which needs equal scales
    #: How often a root is repeated, where it lies.
    counts: tuple[tuple[Point, int], ...] = ()


def charts(plot: Plot, setter: Typesetter) -> list[Chart]:
    """Raises `Undrawable`, with a sentence for the reader."""
    try:
        match plot:
            case TimePlot(caption, curves, until):
                return [_in_time(caption, curves, until, setter)]
            case StepPlot(caption, functions, discrete):
                steps = [
                    (x, inverse_z(F * (z / (z - 1))) if discrete else inverse_laplace(F / s))
                    for x, F in _numeric(functions)
                ]
                return [_in_time(caption, steps, None, setter)]
            case PolePlot():
                return [_in_plane(plot)]
        assert isinstance(plot, BodePlot)
        return _bode(plot, setter)
    except Undrawable as reason:
        why = str(reason)
    except (ArithmeticError, Unsupported):
        why = "its values cannot be sampled"
    raise Undrawable(f"The plot “{plot.caption.rstrip('.')}” is left out, because {why}.")


def _numeric(functions: Sequence[tuple[str, Scalar | Matrix]]) -> Sequence[tuple[str, Scalar | Matrix]]:
    sampling.require_numbers(functions)
    return functions


def _words(text: str) -> Row:
    return [Atom("text", text)]


def _label(template: str) -> Node:
    return resolve(Template(template), Writing())


def _indexed(label: Node, index: str) -> Node:
    if isinstance(label, tree.Apply):
        return tree.Apply(_indexed(label.head, index), label.args)
    return tree.Subscript(
        label if isinstance(label, tree.Name | tree.Accent) else tree.Group(label), tree.Number(index)
    )


def _entries(label: Node, f: Signal) -> Iterator[tuple[Node, Signal]]:
    if f.shape in (None, (1, 1)):
        yield label, f if f.shape is None else f[0, 0]
        return
    height, width = f.shape
    for i in range(height):
        for j in range(width):
            yield _indexed(label, str(i + j + 1) if 1 in f.shape else f"{i + 1}{j + 1}"), f[i, j]


def _span(values: Sequence[float], margin: float) -> Point:
    low, high = min(values), max(values)
    if not 1e-100 < (spread := high - low or abs(high) or 1) < 1e100:
        raise OverflowError
    spread = max(spread, 1e-3 * max(abs(low), abs(high)))
    return low - margin * spread, high + margin * spread


def _in_time(caption: str, curves: Sequence[tuple[str, Signal]], end: Scalar | None, setter: Typesetter) -> Chart:
    entries = [entry for label, f in curves for entry in _entries(_label(label), f)]
    if not entries:
        raise Undrawable("it has no curves")
    caption, discrete = caption.rstrip("."), entries[0][1].discrete
    if len(entries) > MOST_CURVES:
        entries, caption = entries[:MOST_CURVES], f"{caption}; the first {MOST_CURVES} of {len(entries)} curves"
    if not discrete and any(f.impulses().modes for _, f in entries):
        caption += "; impulses are not drawn"
    modes = [sampling.modes_of(f) for _, f in entries]
    until = (end is not None and sampling.number(end).real) or sampling.horizon([x for m in modes for x in m], discrete)
    series = [
        Series(setter.row(label, Style.TEXT), sampling.sampled(f, own, until), "stem" if discrete else "line")
        for (label, f), own in zip(entries, modes, strict=True)
    ]
    times = [t for t, _ in series[0].points]
    heights = _span([0, *(y for curve in series for _, y in curve.points)], 0.08)
    return Chart(caption, series, [Atom("letter", Time(discrete).letter)], [], _span(times, 0.03 * discrete), heights)


def _in_plane(plot: PolePlot) -> Chart:
    series: list[Series] = []
    counts = []
    for label, p, style in plot.groups:
        roots = [((root.real, root.imag), count) for root, count in sampling.roots_of(p)]
        second = style == "pole" and sum(x.style in ("pole", "moved") for x in series) % 2
        series += [Series(_words(label), [point for point, _ in roots], "moved" if second else style)] if roots else []
        counts += [(point, count) for point, count in roots if count > 1]
    if not series:
        raise Undrawable("there are no poles or zeros")
    points = [point for group in series for point in group.points]
    reach = max(max(abs(x), abs(y)) for x, y in points) or 1
    if plot.discrete:
        across = down = _span([-max(reach, 1), max(reach, 1)], 0.1)
    else:
        high = max(*(abs(y) for _, y in points), reach / 4)
        across, down = _span([-reach / 8, reach / 8, *(x for x, _ in points)], 0.12), _span([-high, high], 0.15)
    labels = _words("Re"), _words("Im")
    return Chart(plot.caption.rstrip("."), series, *labels, across, down, False, True, plot.discrete, tuple(counts))


def _band(plot: BodePlot) -> Point:
    """In decades: one beyond the band that is asked for, or beyond the corner frequencies."""
    if plot.band is not None:
        corners = [abs(sampling.number(end)) for end in plot.band]
    else:
        sides = (p for _, F in _numeric(plot.curves) if is_rational_in(F, s) for p in lowest_terms(F))  # type: ignore[arg-type]
        corners = [abs(root) for p in sides for root, _ in sampling.roots_of(p)]
    decades = [math.log10(corner) for corner in corners if corner] or [-1, 1]
    return math.floor(min(decades)) - 1, math.ceil(max(decades)) + 1


def _bode(plot: BodePlot, setter: Typesetter) -> list[Chart]:
    low, high = _band(plot)
    # Half a step aside, so that no sample meets an undamped pole at a round frequency.
    omegas = [10 ** (low + (high - low) * (i + 0.37) / BODE_SAMPLES) for i in range(BODE_SAMPLES)]
    gains, phases = [], []
    for template, F in plot.curves:
        label, values = setter.row(_label(template), Style.TEXT), sampling.frequency_response(F, omegas)
        if not all(values):
            raise Undrawable("the gain is zero")
        angles = [math.degrees(cmath.phase(values[0]))]
        angles[0] -= 360 * (angles[0] > 135)
        for value in values[1:]:
            angles.append(angles[-1] + math.remainder(math.degrees(cmath.phase(value)) - angles[-1], 360))
        gains.append(Series(label, [(w, 20 * math.log10(abs(x))) for w, x in zip(omegas, values, strict=True)], "line"))
        phases.append(Series(label, list(zip(omegas, angles, strict=True)), "line"))

    def chart(caption: str, series: list[Series], unit: str) -> Chart:
        heights = _span([y for curve in series for _, y in curve.points], 0.08)
        along: Row = [Atom("letter", "ω"), *_words(" (rad/s)")]
        return Chart(caption, series, along, _words(unit), (10.0**low, 10.0**high), heights, logarithmic=True)

    return [chart("", gains, "gain (dB)"), chart(plot.caption.rstrip("."), phases, "phase (degrees)")]

"""A chart as inline SVG, with its legend and caption in HTML."""

from __future__ import annotations

import math
from collections.abc import Iterator
from html import escape

from symctrl.render.layout.boxes import Atom, Row
from symctrl.render.plots.chart import COLOURS, DASHES, Chart, Series
from symctrl.render.plots.sampling import Point
from symctrl.render.terminal.drawing import Pen
from symctrl.render.web.mathml import math_element

LEFT, TOP, RIGHT, BOTTOM = 62, 8, 14, 42
WIDTH, HEIGHT = 360, 200
_STYLE = (
    "svg{background:#fff;font:13px serif}path,rect,circle{fill:none;stroke-width:1.6}text{text-anchor:middle}"
    ".grid{stroke:#e4e4e4;stroke-width:1}.axis{stroke:#777;stroke-width:1}"
)


def ticks(low: float, high: float, logarithmic: bool = False) -> list[float]:
    """A handful of round numbers in a range."""
    if logarithmic:
        first, last = round(math.log10(low)), round(math.log10(high))
        return [10.0**n for n in range(first, last + 1, (last - first) // 7 + 1)]
    unit = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(unit * n for n in (1, 2, 5, 10) if (high - low) / (unit * n) <= 7)
    return [n * step for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def figure(chart: Chart) -> str:
    legend = "".join(
        f'<span><svg viewBox="0 0 26 14" width="26" height="14">{_key(x, i)}</svg> {math_element(x.label)}</span>'
        for i, x in enumerate(chart.series)
    )
    caption = f"<figcaption>{escape(chart.caption)}.</figcaption>" if chart.caption else ""
    width = HEIGHT if chart.circle else WIDTH
    size = f"0 0 {LEFT + width + RIGHT} {TOP + HEIGHT + BOTTOM}"
    drawing = "".join(_drawing(chart, width))
    picture = f'<svg class="chart" viewBox="{size}" role="img" aria-label="{escape(chart.caption)}">{drawing}</svg>'
    return f'<figure>{picture}<div class="legend">{legend}</div>{caption}</figure>'


def image(chart: Chart) -> str:
    """A file by itself, with the legend in plain characters."""
    width, pen = HEIGHT if chart.circle else WIDTH, Pen(80, unicode=True)
    labels = [pen.flat(series.label) for series in chart.series]
    edge = LEFT + width + RIGHT
    keys = "".join(
        f'<g transform="translate({edge} {TOP + 20 * i})">{_key(series, i)}'
        + _text(32, 11, label, ' style="text-anchor:start"')
        + "</g>"
        for i, (series, label) in enumerate(zip(chart.series, labels, strict=True))
    )
    size = f'width="{edge + 40 + 7 * max(map(len, labels))}" height="{TOP + HEIGHT + BOTTOM}"'
    drawing = "".join(_drawing(chart, width))
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><style>{_STYLE}</style>{drawing}{keys}</svg>'


def _drawing(chart: Chart, width: int) -> Iterator[str]:
    scale = math.log10 if chart.logarithmic else float
    (left, right), (low, high) = map(scale, chart.x_range), chart.y_range

    def across(x: float) -> float:
        return round(LEFT + width * (scale(x) - left) / (right - left), 1)

    def down(y: float) -> float:
        return round(TOP + HEIGHT * (high - y) / (high - low), 1)

    for x in ticks(*chart.x_range, chart.logarithmic):
        yield f'<path class="{"axis" if chart.plane and not x else "grid"}" d="M{across(x)} {TOP}v{HEIGHT}"/>'
        yield _text(across(x), TOP + HEIGHT + 16, _tick(x))
    for y in ticks(low, high):
        yield f'<path class="{"grid" if y else "axis"}" d="M{LEFT} {down(y)}h{width}"/>'
        yield _text(LEFT - 5, down(y) + 4, _tick(y), ' style="text-anchor:end"')
    yield f'<rect class="axis" x="{LEFT}" y="{TOP}" width="{width}" height="{HEIGHT}"/>'
    yield _text(LEFT + width / 2, TOP + HEIGHT + 35, _plain(chart.x_label))
    yield _text(-TOP - HEIGHT / 2, 13, _plain(chart.y_label), ' transform="rotate(-90)"')
    if chart.circle:
        radius = across(1) - across(0)
        yield f'<circle class="axis" stroke-dasharray="4 3" cx="{across(0)}" cy="{down(0)}" r="{radius:.1f}"/>'
    for i, series in enumerate(chart.series):
        yield _curve(series, i, [(across(x), down(y)) for x, y in series.points], down(0))
    for (x, y), count in chart.counts:
        yield _text(across(x) + 13, down(y) - 6, f"({count})")


def _tick(value: float) -> str:
    return f"{value:.6g}".replace("-", "−")


def _plain(row: Row) -> str:
    return "".join(box.text for box in row if isinstance(box, Atom))


def _text(x: float, y: float, words: str, more: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}"{more}>{escape(words)}</text>'


def _key(series: Series, index: int) -> str:
    return _curve(series, index, [(0, 7), (26, 7)] if series.style == "line" else [(13, 7)], 14)


def _curve(series: Series, index: int, points: list[Point], level: float) -> str:
    """`level` is where stems start."""
    shapes = {
        "line": "L{x} {y}",
        "stem": "M{x} {level}V{y}m-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0m-1 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
        "pole": "M{x} {y}m-4-4l8 8m0-8l-8 8",
        "moved": "M{x} {y}m-5-5h10v10h-10z",
        "zero": "M{x} {y}m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    }
    path = "M" + "".join(shapes[series.style].format(x=x, y=y, level=level) for x, y in points)[1:]
    dashes = " ".join(str(1.5 * x) for x in DASHES[index % len(DASHES)]) if series.style == "line" else ""
    pattern = f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'<path class="{series.style}" stroke="#{COLOURS[index % len(COLOURS)]}"{pattern} d="{path}"/>'

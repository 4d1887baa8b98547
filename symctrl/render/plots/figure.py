"""Charts as a matplotlib figure."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from symctrl.derivation.plots import Plot
from symctrl.errors import Unsupported
from symctrl.render.layout.typeset import Typesetter
from symctrl.render.plots.chart import COLOURS, DASHES, Chart, charts
from symctrl.render.plots.sampling import Undrawable
from symctrl.render.terminal.drawing import Pen


def drawn(plots: Sequence[Plot], notation: Mapping[str, str]) -> Any:
    """A figure with a panel for each plot. `Unsupported` says why, if there can be none."""
    try:
        from matplotlib import pyplot
    except ImportError:
        raise Unsupported('plot() needs matplotlib, which comes with the extra: pip install ".[plot]"') from None
    found: list[Chart] = []
    reasons = []
    for plot in plots:
        try:
            found += charts(plot, Typesetter(notation))
        except Undrawable as reason:
            reasons.append(str(reason))
    if not found:
        raise Unsupported(reasons[0] if reasons else "this solution has nothing to plot")
    for sentence in reasons:
        warnings.warn(sentence, stacklevel=3)
    figure, panels = pyplot.subplots(len(found), figsize=(6.4, 3.6 * len(found)), squeeze=False, layout="constrained")
    for chart, (axes,) in zip(found, panels, strict=True):
        _draw(chart, axes)
    if "inline" in pyplot.get_backend():
        pyplot.close(figure)  # a notebook shows the returned figure, and would show an open one again
    return figure


def _draw(chart: Chart, axes: Any) -> None:
    pen = Pen(80, unicode=True)
    for i, series in enumerate(chart.series):
        xs, ys = zip(*series.points, strict=True)
        look: dict[str, Any] = {"color": f"#{COLOURS[i % len(COLOURS)]}", "label": pen.flat(series.label)}
        if series.style == "line":
            axes.plot(xs, ys, linestyle=(0, DASHES[i % len(DASHES)]), **look)
        elif series.style == "stem":
            axes.vlines(xs, 0, ys, color=look["color"], linewidth=1)
            axes.plot(xs, ys, "o", markersize=4, **look)
        else:
            axes.plot(
                xs, ys, {"pole": "x", "moved": "s", "zero": "o"}[series.style], markersize=8, fillstyle="none", **look
            )
    if chart.plane:
        axes.axhline(0, color="gray", linewidth=0.8, zorder=1)
        axes.axvline(0, color="gray", linewidth=0.8, zorder=1)
    if chart.circle:
        from matplotlib.patches import Circle

        axes.add_patch(Circle((0, 0), 1, fill=False, color="gray", linestyle="--"))
        axes.set_aspect("equal")
    for point, count in chart.counts:
        axes.annotate(f"({count})", point, xytext=(5, 5), textcoords="offset points")
    axes.set_xscale("log" if chart.logarithmic else "linear")
    axes.set(xlim=chart.x_range, ylim=chart.y_range, title=chart.caption)
    axes.set(xlabel=pen.flat(chart.x_label), ylabel=pen.flat(chart.y_label))
    axes.grid(alpha=0.3)
    axes.legend()

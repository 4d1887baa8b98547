"""A chart as a pgfplots picture."""

from __future__ import annotations

from textwrap import fill

from symctrl.render.latex.maths import tex
from symctrl.render.latex.metrics import TexMeasure
from symctrl.render.latex.text import one_line
from symctrl.render.layout.boxes import Row
from symctrl.render.plots.chart import COLOURS, DASHES, Chart, Series

_STYLES = {
    "line": "thick",
    "stem": "ycomb, mark=*, mark size=1.4pt",
    "pole": "only marks, mark=x, mark size=4pt, thick",
    "moved": "only marks, mark=square, mark size=3.2pt, thick",
    "zero": "only marks, mark=o, mark size=3pt, thick",
}


def picture(chart: Chart) -> str:
    (left, right), (bottom, top) = chart.x_range, chart.y_range
    settings = [
        "width=4.2cm, height=4.2cm" if chart.circle else r"width=0.55\linewidth, height=4.2cm",
        f"xmin={left:.5g}, xmax={right:.5g}, ymin={bottom:.5g}, ymax={top:.5g}",
        f"xlabel={{{_label(chart.x_label)}}}, ylabel={{{_label(chart.y_label)}}}",
        r"scale only axis, grid=major, grid style={black!10}, font=\footnotesize",
        "legend pos=outer north east, legend cell align=left, legend style={draw=none}",
        *(["xmode=log"] if chart.logarithmic else ["x tick label style={/pgf/number format/fixed}"] * (right > 0.05)),
        *["y tick label style={/pgf/number format/fixed}"] * (top - bottom > 0.05),
    ]
    # A short legend hangs into the free room beside the plot, which stays in the middle.
    short = all(TexMeasure(0, 0).size(series.label)[0] < 5.5 for series in chart.series)
    opening = "\\begin{tikzpicture}" + "[trim axis left, trim axis right]" * short
    lines = ["\\begin{center}", opening, "\\begin{axis}[", *(f"  {x}," for x in settings), "]"]
    if chart.plane:
        lines.append(f"\\draw[gray] {_at(left, 0)} -- {_at(right, 0)} {_at(0, bottom)} -- {_at(0, top)};")
    if chart.circle and right < 1000:
        lines.append(r"\addplot[gray, dashed, domain=0:360, samples=73, forget plot] ({cos(x)}, {sin(x)});")
    lines += [_plot(series, i) for i, series in enumerate(chart.series)]
    lines += [f"\\node[above right] at {_at(*point)} {{({count})}};" for point, count in chart.counts]
    lines += ["\\end{axis}", "\\end{tikzpicture}"]
    if chart.caption:
        lines.append(f"\\\\* {{\\small {one_line(chart.caption)}.}}")
    return "\n".join((*lines, "\\end{center}"))


def _at(x: float, y: float) -> str:
    return f"(axis cs:{x:.5g},{y:.5g})"


def _label(row: Row) -> str:
    return f"${tex(row)}$" if row else ""


def _plot(series: Series, index: int) -> str:
    red, green, blue = bytes.fromhex(COLOURS[index % len(COLOURS)])
    style = f"color={{rgb,255:red,{red};green,{green};blue,{blue}}}, {_STYLES[series.style]}"
    if series.style == "line" and (dashes := DASHES[index % len(DASHES)]):
        style += ", dash pattern=" + " ".join(f"{('on', 'off')[i % 2]} {x}pt" for i, x in enumerate(dashes))
    points = " ".join(f"({x:.5g},{y:.5g})" for x, y in series.points)
    table = fill(points, 110, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)
    return f"\\addplot[{style}] coordinates {{\n{table}\n}};\n\\addlegendentry{{{_label(series.label)}}}"

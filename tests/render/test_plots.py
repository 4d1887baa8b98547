import math
import sys

import numpy as np
import pytest
from scipy import signal

from symctrl.derivation.plots import BodePlot, PolePlot, StepPlot, TimePlot
from symctrl.errors import Unsupported
from symctrl.exact.field import ONE, Poly, exp, parameter, s, z
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal
from symctrl.exact.signals.transforms import inverse_laplace
from symctrl.render import formats
from symctrl.render.document import Document, Exercise, Options
from symctrl.render.layout.typeset import Typesetter
from symctrl.render.plots.chart import charts
from symctrl.render.plots.figure import drawn

PLOTS = (
    TimePlot("Delayed", (("y(t)", inverse_laplace(1 + exp(-2 * s) / (s + 1))),)),
    StepPlot("States", (("x", Matrix([[1 / (s**2 + s + 4)], [s / (s**2 + s + 4)]])),)),
    StepPlot("Samples", (("y", 1 / (2 * z - 1)),), discrete=True),
    StepPlot("Fast and tiny", (("y", 1 / (s + 10**9)),)),
    StepPlot("Slow and huge", (("y", 10**9 / (10**6 * s - 1)),)),
    TimePlot("Nothing", (("y", Signal()),)),
    PolePlot("Poles", (("plant", Poly.of((s + 1) ** 2), "pole"), ("loop", Poly.of(s**3 + s + 1), "pole"))),
    PolePlot("Disc", (("zeros", Poly.of(z**2 + ONE / 4, z), "zero"),), discrete=True),
    BodePlot("Bode", (("F", 1 / (s + 1) ** 3),)),
)


def series_of(plot):
    return [series for chart in charts(plot, Typesetter({})) for series in chart.series]


@pytest.mark.parametrize("denominator", [[1, 2, 5], [1, 3, 2, 1], [1, 3, 3, 1], [1, 0, 2], [1, -1]])
def test_step_responses_agree_with_scipy(denominator):
    (curve,) = series_of(StepPlot("", (("y", 1 / Poly(reversed(denominator)).value),)))
    times = np.linspace(0, curve.points[-1][0], 4001)
    expected = signal.step(([1], denominator), T=times)[1]
    assert [y for _, y in curve.points] == pytest.approx(
        np.interp([t for t, _ in curve.points], times, expected), abs=1e-4
    )


def test_a_jump_is_sampled_on_both_sides():
    (chart,) = charts(PLOTS[0], Typesetter({}))
    assert [round(y, 6) for t, y in chart.series[0].points if abs(t - 2) < 1e-6] == [0, 1]
    assert "impulses are not drawn" in chart.caption


def test_a_sequence_is_drawn_as_stems():
    (curve,) = series_of(PLOTS[2])
    assert curve.style == "stem"
    assert [y for _, y in curve.points[:4]] == pytest.approx([0, 0.5, 0.75, 0.875])


def test_poles_lie_where_they_are_and_repeats_are_counted():
    (chart,) = charts(PLOTS[6], Typesetter({}))
    assert chart.counts == (((-1, 0), 2),)
    assert np.sort_complex([complex(*x) for x in chart.series[1].points]) == pytest.approx(
        np.sort_complex(np.roots([1, 0, 1, 1]))
    )


def test_the_phase_runs_on_past_half_a_turn():
    gain, phase = series_of(PLOTS[8])
    assert [y for _, y in gain.points] == pytest.approx([-30 * math.log10(1 + w * w) for w, _ in gain.points])
    assert [y for _, y in phase.points] == pytest.approx([-3 * math.degrees(math.atan(w)) for w, _ in phase.points])


@pytest.mark.parametrize("format", ["text", "latex", "markdown", "html"])
def test_a_plot_with_parameters_is_left_out_with_the_reason(format):
    exercise = Exercise("", (StepPlot("Step", (("y", 1 / (s + parameter("a"))),)),))
    assert "depends on parameters" in " ".join(formats.render_exercise(exercise, format, Options()).split())


def test_pgfplots_draws_every_kind_at_any_scale(typeset):
    faults, words = typeset(formats.render(Document((Exercise("", PLOTS),)), "latex", Options()))
    assert faults == []
    assert all(plot.caption in words for plot in PLOTS)


@pytest.mark.parametrize(("format", "mark"), [("html", '<svg class="chart"'), ("markdown", "data:image/svg+xml")])
def test_svg_draws_every_kind(format, mark):
    assert formats.render_exercise(Exercise("", PLOTS), format, Options()).count(mark) == len(PLOTS) + 1


def test_matplotlib_gets_a_panel_for_each_chart(monkeypatch):
    matplotlib = pytest.importorskip("matplotlib")
    matplotlib.use("Agg")
    figure = drawn([PLOTS[1], PLOTS[2], PLOTS[7]], {})
    assert [axes.get_title() for axes in figure.axes] == ["States", "Samples", "Disc"]
    assert [text.get_text() for text in figure.axes[0].get_legend().get_texts()] == ["x₁", "x₂"]
    with pytest.raises(Unsupported, match="nothing to plot"):
        drawn([], {})
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(Unsupported, match="needs matplotlib"):
        drawn(PLOTS, {})

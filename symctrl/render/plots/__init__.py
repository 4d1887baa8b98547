"""Plots: sampled once in plain floats, then drawn by pgfplots, as SVG, or by matplotlib."""

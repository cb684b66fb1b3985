"""The picture of one run."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Sequence

from matplotlib import pyplot

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from numpy import float64
    from numpy.typing import NDArray
    from pandas import Series

_COLUMNS = 3
_MOST_FRONT_POINTS = 1000
_FRONT, _RUN = "#b8bec4", "#0072b2"


def draw(title: str, points: NDArray[float64], front: NDArray[float64], names: Sequence[str],
         curves: Sequence[tuple[str, Series]]) -> Figure:
    panels = 1 + len(curves)
    rows, columns = -(-panels // _COLUMNS), min(panels, _COLUMNS)
    figure = pyplot.figure(figsize=(4 * columns, 3.5 * rows), constrained_layout=True)
    figure.suptitle(_literal(title))
    objectives = points.shape[1]
    labels = [_literal(name) for name in names] or [f"f{number}" for number in range(1, objectives + 1)]
    axes = figure.add_subplot(rows, columns, 1, projection="3d" if objectives == 3 else None)
    _draw_points(axes, points, front[::1 + len(front) // _MOST_FRONT_POINTS], labels)
    for place, (name, series) in enumerate(curves, 2):
        series = series.dropna()
        axes = figure.add_subplot(rows, columns, place, xlabel="evaluations", ylabel=_literal(name))
        axes.plot(series.index.to_numpy(), series.to_numpy(), color=_RUN, marker="o" if len(series) == 1 else "")
        if len(series) and 0 < 30 * series.min() < series.max():
            axes.set_yscale("log")
    if "matplotlib_inline" in sys.modules and "inline" in pyplot.get_backend():
        pyplot.close(figure)  # A notebook shows what is returned, and would show an open figure once more.
    return figure


def _draw_points(axes: Axes, points: NDArray[float64], front: NDArray[float64], labels: Sequence[str]) -> None:
    if len(labels) > 3:
        if len(front):
            axes.fill_between(range(len(labels)), front.min(axis=0), front.max(axis=0), color=_FRONT, alpha=0.4,
                              label="range of the front")
            axes.legend()
        axes.plot(points.T, color=_RUN, linewidth=0.5, alpha=0.6)
        axes.set_xticks(range(len(labels)), labels)
        return
    if len(front):
        axes.plot(*front.T, ".", color=_FRONT, markersize=2, label="reference front")
    axes.plot(*points.T, "o", color=_RUN, markersize=3, label="solutions")
    axes.set(**dict(zip(["xlabel", "ylabel", "zlabel"], labels)))
    if len(labels) == 3:
        axes.view_init(25, 45)
    axes.legend(fontsize="small")


def _literal(text: str) -> str:
    return text.replace("$", r"\$")

"""Built-in problems and indicators, applied to your own arrays."""

from __future__ import annotations

import csv
import json
import os
import re
import tempfile
from typing import TYPE_CHECKING, Sequence

from . import _binary
from ._algorithm import Batch
from ._sweep import Sweep, write_rows

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import ArrayLike, NDArray


class Benchmark:
    """A built-in problem at one size.

    It has `name`, `objectives`, `dimension` and `constraints`, and the arrays `lower`, `upper`
    and `front`, which is the reference front that runs are scored against.

    >>> zdt2 = problem("zdt2")
    >>> zdt2.evaluate([zdt2.lower, zdt2.upper]).f
    """

    def __init__(self, name: str, objectives: int, constraints: int, lower: Sequence[float], upper: Sequence[float],
                 front: Sequence[Sequence[float]]) -> None:
        import numpy

        self.name, self.objectives, self.dimension, self.constraints = name, objectives, len(lower), constraints
        self.lower: NDArray[float64] = numpy.array(lower, dtype=float)
        self.upper: NDArray[float64] = numpy.array(upper, dtype=float)
        self.front: NDArray[float64] = numpy.array(front, dtype=float).reshape(-1, objectives)

    def __repr__(self) -> str:
        return f"<{self.name}: {self.objectives} objectives, {self.dimension} variables>"

    def entry(self) -> dict[str, object]:
        """Its entry in a sweep. solve and compare also take the problem itself."""
        return {"name": self.name, "objectives": self.objectives, "dimensions": self.dimension}

    def evaluate(self, xs: ArrayLike) -> Batch[NDArray[float64], NDArray[float64]]:
        """Evaluate rows of variables. Each call starts a process, so give it many at once.

        >>> problem("mw1").evaluate(xs).g
        """
        import numpy

        x = numpy.atleast_2d(numpy.asarray(xs, dtype=float))
        if x.ndim != 2 or x.shape[1] != self.dimension:
            raise ValueError(f"xs must have rows of {self.dimension} variables, got the shape {x.shape}")
        rows = _applied("xs", x, ["evaluate", self.name, f"--objectives={self.objectives}"]) if len(x) else []
        values = numpy.array(rows, dtype=float).reshape(len(x), self.objectives + self.constraints)
        return Batch(x, values[:, :self.objectives], values[:, self.objectives:])


def problem(name: str, *, objectives: int | None = None, dimensions: int | None = None, **keys: object) -> Benchmark:
    """Return a built-in problem, at its customary size unless another is given.

    >>> problem("dtlz2", objectives=5).front
    """
    _binary.need("problem", "numpy")
    given: dict[str, object] = {"name": name, "objectives": objectives, "dimensions": dimensions, **keys}
    entry = {key: value for key, value in given.items() if value is not None}
    with tempfile.TemporaryDirectory() as folder:
        sweep = Sweep(folder, {"variants": "random"}, {"problem": entry}, {})
        found = describe_instances(sweep)
    if len(found) != 1:
        raise ValueError(f"problem takes one name and one size, but these make {len(found)} instances")
    return found[0]


def describe_instances(sweep: Sweep) -> list[Benchmark]:
    messages = _binary.Messages(sweep.explain, warning=lambda _: None)  # They are about runs, and none is made.
    return [Benchmark(*(each[key] for key in ("problem", "objectives", "constraints", "lower", "upper", "front")))
            for each in json.loads(_binary.call(["plan", sweep.path], messages))]


def score(points: ArrayLike, problem: str | Benchmark, **options: object) -> dict[str, float]:
    """Measure one set of points, with a row of objectives each.

    The arguments are flags of the command `score`. `front` may be a path or points, and makes
    `problem` a mere label. Give only feasible points.

    >>> score(one.f, "zdt2", indicators=["igd_plus", "hv"])
    """
    _binary.need("score", "numpy")
    import numpy

    options = {"dimension" if name == "dimensions" else name: value for name, value in options.items()}
    if isinstance(problem, Benchmark):
        options = {"objectives": problem.objectives, "dimension": problem.dimension, **options}
    elif numpy.ndim(points) > 0:
        options = {"objectives": numpy.shape(points)[-1], **options}
    with tempfile.TemporaryDirectory() as folder:
        if not isinstance(options.get("front"), (str, os.PathLike, type(None))):
            write_rows(os.path.join(folder, "front"), "front", options["front"])
            options["front"] = os.path.join(folder, "front")
        name = problem.name if isinstance(problem, Benchmark) else problem
        names, values = _applied("points", points, ["score", *_binary.flags(options), "--", name])
    return dict(zip(names, map(float, values)))


def _applied(argument: str, rows: object, command: list[str]) -> list[list[str]]:
    """The CSV rows that a command prints for a file of these."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, argument)
        write_rows(path, argument, rows)

        def explain(text: str) -> str:
            text = re.sub(re.escape(path) + r":(\d+)(:\d+)?", lambda at: f"{argument}[{int(at[1]) - 1}]", text)
            return text.replace(path, argument)

        return list(csv.reader(_binary.call([*command, path], _binary.Messages(explain)).splitlines()))

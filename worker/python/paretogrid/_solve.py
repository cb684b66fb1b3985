"""One run, with the user's code in this process."""

from __future__ import annotations

import functools
import json
import subprocess
import tempfile
from typing import TYPE_CHECKING, Mapping

from . import _binary
from ._caller import Conversations, Raised
from ._measure import Benchmark, describe_instances
from ._program import Problem, is_pymoo_problem
from ._results import Scratch
from ._sweep import ProblemEntry, Sweep, VariantEntry

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy import float64
    from numpy.typing import NDArray
    from pandas import DataFrame

_PROBLEM_KEYS = ("objectives", "dimensions", "population", "evaluations", "onfailure")


class Solution:
    """One finished run.

    x, f and g are arrays with a row for each feasible, non-dominated design of its last
    population. `scores` has its final indicators, and `rejected` counts failed evaluations.

    >>> one = solve("nsga2", "zdt1")
    >>> one.f[one.f[:, 0].argmin()], one.scores["igd_plus"]
    """

    def __init__(self, result: bytes, sweep: Sweep, scratch: Scratch) -> None:
        import numpy

        self._result, self._sweep, self._scratch = json.loads(result), sweep, scratch
        self.x: NDArray[float64] = numpy.array(self._result["x"], dtype=float)
        self.f: NDArray[float64] = numpy.array(self._result["f"], dtype=float)
        self.g: NDArray[float64] = numpy.array(self._result["g"], dtype=float)
        self.seed: int = self._result["seed"]
        self.rejected: int = self._result["rejected"]
        self._trace = numpy.array(self._result["trace"], dtype=float)
        self.scores: dict[str, float] = dict(zip(self._result["indicators"], self._trace[-1, 1:].tolist()))

    def __repr__(self) -> str:
        scores = "".join(f", {name} {value:.4g}" for name, value in self.scores.items())
        return f"<{self._title()}: {len(self.x)} solutions{scores}>"

    def _title(self) -> str:
        return "{variant} on {problem}, run {run}".format_map(self._result)

    @functools.cached_property
    def trace(self) -> DataFrame:
        """A row for each scored generation: the evaluations `spent`, and the indicators.

        >>> one.trace.plot("spent", "igd_plus", logy=True)
        """
        _binary.need("Solution.trace", "pandas")
        import pandas

        return pandas.DataFrame(self._trace, columns=["spent", *self.scores]).astype({"spent": "int64"})

    @functools.cached_property
    def log(self) -> DataFrame:
        """What run.log kept: a column for each name, by the evaluations spent.

        >>> one.log.sigma.plot()
        """
        _binary.need("Solution.log", "pandas")
        import pandas

        columns = {series["name"]: pandas.Series(list(map(float, series["values"])), series["spent"])
                   for series in self._result["log"]}
        return pandas.DataFrame(columns).sort_index().rename_axis("spent")

    def plot(self) -> Figure:
        """Draw the solutions over the reference front, the first indicator, and what was logged.

        >>> one.plot().savefig("run.png")
        """
        _binary.need("Solution.plot", "matplotlib", "pandas")
        from ._plot import draw

        front = describe_instances(self._sweep)[0].front
        curves = {name: self.trace.set_index("spent")[name] for name in list(self.scores)[:1]}
        title = self._title() + ": no solution is feasible" * bool((self.g > 0).any())
        return draw(title, self.f, front, self._result["objectiveNames"],
                    [*curves.items(), *self.log.items()])


def solve(algorithm: VariantEntry, problem: ProblemEntry, *, run: int = 1,
          parameters: Mapping[str, object] | None = None, **keys: object) -> Solution:
    """Make one run of a study, exactly as compare would, and store nothing.

    Your algorithm and problem run in this process, so that print, breakpoint(), profilers and
    tracebacks work. `keys` are the problem's objectives, dimensions, population, evaluations
    and onFailure, or other keys of a sweep file, such as seed and indicators.

    >>> one = solve(search, "dtlz2", objectives=5, run=2, parameters={"eta": 10})
    """
    _binary.need("solve", "numpy")
    if not hasattr(run, "__index__") or run < 1:
        raise ValueError(f"run must be a whole number from 1, got {run!r:.200}")
    sizes = {key: keys.pop(key) for key in list(keys) if _spelt(key) in _PROBLEM_KEYS}
    if parameters is not None:
        if isinstance(algorithm, str):
            raise ValueError(f'parameters are for your own algorithm. Write {{"base": "{algorithm}", ...}} '
                             'for settings, or {"name": ..., "parameters": ...} for those of a problem')
        algorithm = {**(algorithm if isinstance(algorithm, Mapping) else {"algorithm": algorithm}),
                     "parameters": parameters}
    problem, scratch = with_keys(problem, sizes), Scratch()
    sweep = Sweep(scratch.path, {"algorithm": algorithm}, {"problem": problem}, keys)
    rejects = isinstance(problem, Problem) and any(
        (_spelt(key), _spelt(str(value))) == ("onfailure", "reject") for key, value in problem.keys.items())
    messages = _binary.Messages(sweep.explain)
    try:
        result = _run(sweep, int(run), rejects, isinstance(algorithm, Mapping), messages)
    except Raised as raised:
        error = raised.error
    else:
        solution = Solution(result, sweep, scratch)
        for warning in solution._result["warnings"]:
            messages.warn(warning)
        return solution
    raise error


def _spelt(key: str) -> str:
    return "".join(filter(str.isalnum, key.lower()))


def with_keys(problem: ProblemEntry, keys: Mapping[str, object]) -> ProblemEntry:
    """A problem's entry with more keys, which take the place of its own."""
    if isinstance(problem, Benchmark):
        problem = problem.entry()
    if isinstance(problem, str):
        return {"name": problem, **keys}
    if isinstance(problem, Mapping):
        return {**problem, **keys}
    if is_pymoo_problem(problem):
        problem = Problem(problem)
    if isinstance(problem, Problem):
        own = {key: value for key, value in problem.keys.items() if _spelt(key) not in map(_spelt, keys)}
        return Problem(problem.function, name=problem.name, vectorised=problem.vectorised, **own, **keys)
    return problem


def _run(sweep: Sweep, run: int, rejects: bool, has_parameters: bool, messages: _binary.Messages) -> bytes:
    arguments = ["solve", sweep.path, f"--run={run}", *(f"--{each.kind}={each.name}=-" for each in sweep.programs)]
    with tempfile.TemporaryFile() as said, _binary.started(arguments, subprocess.PIPE, said) as process:
        assert process.stdin and process.stdout
        result = Conversations(process.stdout, process.stdin, sweep.programs, rejects).hold(has_parameters)
        code = process.wait()
        said.seek(0)
        for line in said:
            messages.hear(line)
    if code:
        raise messages.error(code)
    return result

"""Serve a pymoo algorithm."""

from __future__ import annotations

import copy
import importlib
import traceback
from typing import TYPE_CHECKING, Any, Callable, Literal

from ._algorithm import BudgetSpent, Run, serve_described_algorithm
from ._identity import describe
from ._seeding import new_generators_seeded
from ._streams import refuse

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

# pymoo's objects are Any here, since the package must check without pymoo.

Result = Literal["auto", "population", "optimum"]

# A rejected design's objectives. Infinity would give NaN in algorithms that weigh infeasible designs too.
_WORST = 1e100


def serve_pymoo_algorithm(make: Callable[[Run], Any], *, name: str, version: str | None = None,
                          result: Result = "auto") -> None:
    """Serve the pymoo algorithm that make returns for each run.

    It is copied and seeded for you, and runs until the budget is spent, whatever
    termination it was given. Its result is its "population", or the "optimum" that
    pymoo's minimize returns. "auto" is the population, unless the optimum is an archive.

    >>> serve_pymoo_algorithm(lambda run: NSGA2(pop_size=run.population), name="pymoo-nsga2")
    """
    if result not in ("auto", "population", "optimum"):
        refuse(f'result is "auto", "population" or "optimum", got {result!r}')
    serve_described_algorithm(lambda run: search_with(make, run, result), name, version,
                              describe(version, make, result))


def search_with(make: Callable[[Run], Any], run: Run, result: Result) -> None:
    # Each has a series of its own, since make may keep what it drew for an earlier run.
    with new_generators_seeded(run.seed, 0):
        algorithm = make(run)
    try:
        # Default operators are shared by all algorithms of a class, and some keep state.
        algorithm = copy.deepcopy(algorithm)
    except TypeError:  # It holds something like an open file.
        algorithm = _copy_of_parts(algorithm)
    with new_generators_seeded(run.seed, 1):
        _iterate(algorithm, run, _Reporter(run, result))


def _copy_of_parts(algorithm: Any) -> Any:
    algorithm = copy.copy(algorithm)
    copies = {id(algorithm): algorithm}
    for name, part in list(vars(algorithm).items()):
        try:
            # A copy that fails leaves half-made ones in its memo.
            vars(algorithm)[name] = copy.deepcopy(part, memo := dict(copies))
            copies = memo
        except TypeError:
            pass
    return algorithm


def _iterate(algorithm: Any, run: Run, reporter: _Reporter) -> None:
    import numpy

    problem = _stand_in(run, reporter)
    algorithm.setup(problem, termination=("n_eval", run.budget), seed=run.seed)
    while not run.done and not algorithm.termination.force_termination:
        generation = algorithm.n_gen
        offspring = algorithm.ask()
        # A single solution is no array.
        cut_short = isinstance(offspring, numpy.ndarray) and len(offspring) > run.budget - run.evaluations
        if cut_short:
            offspring = offspring[:run.budget - run.evaluations]
        if offspring is not None:
            algorithm.evaluator.eval(problem, offspring, algorithm=algorithm)
        try:
            algorithm.tell(infills=offspring)
        except Exception:
            if not cut_short or not algorithm.is_initialized:
                raise
            # Some algorithms take only whole generations. The last whole one is then the result.
            traceback.print_exc()
            return
        if algorithm.n_gen != generation or run.done:
            reporter.report(algorithm)


class _Reporter:
    """Reports each generation's population, or its optimum once that has shown itself to be an archive."""

    def __init__(self, run: Run, result: Result) -> None:
        self._run, self._result = run, result
        # The last population, and what was evaluated since.
        self._candidates: list[NDArray[float64]] = []

    def evaluated(self, x: NDArray[float64]) -> None:
        if self._result == "auto":
            self._candidates.append(x.copy())

    def report(self, algorithm: Any) -> None:
        population, optimum = algorithm.pop, algorithm.opt
        has_optimum = optimum is not None and len(optimum) > 0
        x = population.get("X")
        # One of pymoo's own archives shows from the first generation.
        if self._result == "auto" and any(kind.__name__ == "Archive" for kind in type(optimum).__mro__):
            self._result = "optimum"
        if self._result == "auto" and has_optimum and not set(map(id, optimum)) <= set(map(id, population)):
            # NSGA-III's optimum may have a candidate that did not survive. Only an archive has older ones.
            recent = {tuple(row) for rows in [x, *self._candidates] for row in rows.tolist()}
            if not recent.issuperset(map(tuple, optimum.get("X").tolist())):
                self._result = "optimum"
        self._candidates = [x]
        self._run.report(optimum.get("X") if self._result == "optimum" and has_optimum else x)


def _stand_in(run: Run, reporter: _Reporter) -> Any:
    """A pymoo problem that has the worker evaluate, since some algorithms do so outside ask and tell."""
    import numpy

    # Until a design is rejected, nothing tells pymoo that one could be.
    any_rejected = False

    def evaluate(_: object, x: NDArray[float64], out: dict[str, object], *args: object, **kwargs: object) -> None:
        nonlocal any_rejected
        batch = run.evaluate(x)
        if len(batch.x) < len(x):
            raise BudgetSpent
        reporter.evaluated(batch.x)
        rejected = numpy.isposinf(batch.f).all(axis=1, keepdims=True)
        out["F"] = numpy.where(rejected, _WORST, batch.f)
        if run.constraints:
            out["G"] = numpy.where(rejected, _WORST, batch.g)
        elif rejected.any():
            any_rejected, out["CV"] = True, numpy.where(rejected, _WORST, 0.0)

    methods = {"_evaluate": evaluate, "has_constraints": lambda _: any_rejected or run.constraints > 0}
    kind = type("WorkerProblem", (importlib.import_module("pymoo.core.problem").Problem,), methods)
    return kind(n_var=run.dimension, n_obj=run.objectives, n_ieq_constr=run.constraints,
                xl=numpy.array(run.lower), xu=numpy.array(run.upper), vtype=float)

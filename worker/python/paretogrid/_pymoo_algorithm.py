"""Serve a pymoo algorithm."""

from __future__ import annotations

import importlib
import random
import traceback
from typing import TYPE_CHECKING, Any, Callable

from ._algorithm import BudgetSpent, Run, serve_described_algorithm
from ._identity import describe

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

# pymoo's objects are Any here, since the package must check without pymoo.


def serve_pymoo_algorithm(make: Callable[[Run], Any], *, name: str, version: str | None = None) -> None:
    """Serve the pymoo algorithm that make returns for each run.

    It is seeded for you, and runs until the budget is spent, whatever
    termination it was given.
    """
    serve_described_algorithm(lambda run: _search(make, run), name, version, describe(version, make))


def _search(make: Callable[[Run], Any], run: Run) -> None:
    import numpy

    # Older releases of pymoo, and users' own operators, draw from the global generators.
    random.seed(run.seed)
    numpy.random.seed(run.seed)
    algorithm, problem = make(run), _stand_in(run)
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
            run.report(algorithm.pop.get("X"))


def _stand_in(run: Run) -> Any:
    """A pymoo problem that has the worker evaluate, since some algorithms do so outside ask and tell."""
    import numpy

    def evaluate(_: object, x: NDArray[float64], out: dict[str, object], *args: object, **kwargs: object) -> None:
        batch = run.evaluate(x)
        if len(batch.x) < len(x):
            raise BudgetSpent
        out["F"] = batch.f
        if run.constraints:
            out["G"] = batch.g

    kind = type("WorkerProblem", (importlib.import_module("pymoo.core.problem").Problem,), {"_evaluate": evaluate})
    return kind(n_var=run.dimension, n_obj=run.objectives, n_ieq_constr=run.constraints,
                xl=numpy.array(run.lower), xu=numpy.array(run.upper), vtype=float)

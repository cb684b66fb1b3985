"""Write, debug and compare multi-objective algorithms, and serve your own to a paretogrid worker.

>>> results = paretogrid.compare(["nsga2", search], ["zdt1-3"], runs=31)

solve, compare, load, problem and score need the extra paretogrid[study], and are described in
docs/python.md. Serving needs only the standard library: see docs/own-problems.md and docs/own-algorithms.md.
"""

import importlib
import pkgutil
from typing import TYPE_CHECKING

from ._algorithm import Batch, BudgetSpent, Run, serve_algorithm
from ._problem import Evaluate, serve
from ._pymoo_algorithm import serve_pymoo_algorithm
from ._pymoo_problem import PymooProblem, serve_pymoo

__all__ = [
    "Batch",
    "Benchmark",
    "BudgetSpent",
    "Evaluate",
    "Failure",
    "Figures",
    "Problem",
    "PymooProblem",
    "Results",
    "Run",
    "Solution",
    "compare",
    "load",
    "problem",
    "score",
    "serve",
    "serve_algorithm",
    "serve_pymoo",
    "serve_pymoo_algorithm",
    "solve",
]

# A program that only serves does not pay for importing these.
_MODULES = {
    "Benchmark": "_measure", "Failure": "_binary", "Figures": "_display", "Problem": "_program", "Results": "_results",
    "Solution": "_solve", "compare": "_compare", "load": "_results", "problem": "_measure", "score": "_measure",
    "solve": "_solve",
}

if TYPE_CHECKING:
    from ._binary import Failure
    from ._compare import compare
    from ._display import Figures
    from ._measure import Benchmark, problem, score
    from ._program import Problem
    from ._results import Results, load
    from ._solve import Solution, solve
else:
    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'paretogrid' has no attribute {name!r}")
        return getattr(importlib.import_module("." + _MODULES[name], __name__), name)

    def __dir__() -> "list[str]":
        return sorted({*globals(), *__all__})

# The gRPC modules that a user generates are paretogrid.v1, in another folder.
__path__ = pkgutil.extend_path(__path__, __name__)

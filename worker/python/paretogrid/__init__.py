"""Serve your own problems and algorithms to a paretogrid worker.

Only the functions for pymoo need more than the standard library. The manual is
docs/own-problems.md and docs/own-algorithms.md.
"""

import pkgutil

from ._algorithm import Batch, BudgetSpent, Run, serve_algorithm
from ._problem import Evaluate, serve
from ._pymoo_algorithm import serve_pymoo_algorithm
from ._pymoo_problem import PymooProblem, serve_pymoo

__all__ = [
    "Batch",
    "BudgetSpent",
    "Evaluate",
    "PymooProblem",
    "Run",
    "serve",
    "serve_algorithm",
    "serve_pymoo",
    "serve_pymoo_algorithm",
]

# The gRPC modules that a user generates are paretogrid.v1, in another folder.
__path__ = pkgutil.extend_path(__path__, __name__)

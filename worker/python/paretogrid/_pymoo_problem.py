"""Serve a pymoo problem."""

from __future__ import annotations

from typing import TYPE_CHECKING, Iterable, Protocol, Sequence, SupportsFloat

from ._problem import serve
from ._streams import refuse

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray


class PymooProblem(Protocol):
    """What serve_pymoo needs of a problem."""

    @property
    def n_var(self) -> int: ...

    @property
    def n_obj(self) -> int: ...

    def evaluate(self, x: NDArray[float64], /) -> NDArray[float64]: ...


def serve_pymoo(problem: PymooProblem, *, name: str, version: str) -> None:
    """Serve a pymoo problem, or any object like one, if it has no constraints."""
    import numpy

    if any(getattr(problem, count, 0) for count in ("n_constr", "n_ieq_constr", "n_eq_constr")):
        refuse(f"{name} has constraints, and paretogrid handles only bounds on the variables")
    kind = getattr(problem, "vtype", None) or getattr(problem, "type_var", None) or float
    if getattr(problem, "vars", None) or not numpy.issubdtype(kind, numpy.floating):
        refuse(f"{name} has mixed or discrete variables, and paretogrid handles only real ones")
    lower, upper = getattr(problem, "xl", None), getattr(problem, "xu", None)

    def evaluate(variables: Sequence[float]) -> Iterable[SupportsFloat]:
        x = numpy.array([variables])
        if (lower is not None and (x < lower).any()) or (upper is not None and (x > upper).any()):
            raise ValueError(f"the sweep's bounds are wider than the problem's, which are {lower} to {upper}")
        return numpy.ravel(problem.evaluate(x))

    serve(evaluate, name=name, version=version, objectives=problem.n_obj, dimension=problem.n_var)

"""Serve a pymoo problem."""

from __future__ import annotations

import inspect
from typing import TYPE_CHECKING, Iterable, Mapping, Protocol, Sequence, SupportsFloat, cast

from ._identity import describe
from ._problem import Evaluate, serve_described
from ._streams import refuse

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

    Array = NDArray[float64]

# Bounds that were once float32, such as 0.1, are off by up to this share.
FLOAT32_ERROR = 2.0**-23
EQUALITY_TOLERANCE = 1e-4


class PymooProblem(Protocol):
    """What serve_pymoo needs of a problem.

    >>> osy: PymooProblem = get_problem("osy")
    """

    @property
    def n_var(self) -> int: ...

    @property
    def n_obj(self) -> int: ...

    def evaluate(self, x: Array, /) -> Array | tuple[Array, ...]: ...


class _EvaluateByName(Protocol):
    def __call__(self, x: Array, *, return_values_of: list[str], return_as_dictionary: bool) -> dict[str, Array]: ...


def serve_pymoo(problem: PymooProblem, *, name: str, version: str | None = None,
                equality_tolerance: float = EQUALITY_TOLERANCE) -> None:
    """Serve a pymoo problem with real variables, or any object like one.

    Its constraints are its inequalities, then |h| - equality_tolerance for each
    equality h = 0.

    >>> serve_pymoo(get_problem("osy"), name="osy")
    """
    try:
        evaluate = evaluator(problem, name, equality_tolerance)
    except ValueError as error:
        refuse(str(error))
    serve_described(evaluate, name, version, describe(version, problem, equality_tolerance),
                    problem.n_obj, problem.n_var, sum(_constraints(problem)) or None)


def declaration(problem: PymooProblem, name: str) -> dict[str, object]:
    """The keys that declare the problem in a sweep file."""
    import numpy

    _variable_names(problem, name)
    keys: dict[str, object] = {"objectives": problem.n_obj, "constraints": sum(_constraints(problem)) or None}
    lower, upper = _bounds(problem, "xl", -numpy.inf), _bounds(problem, "xu", numpy.inf)
    keys["bounds"] = numpy.stack([numpy.broadcast_to(bound, problem.n_var) for bound in (lower, upper)], axis=1)
    return {key: value for key, value in keys.items() if value is not None}


def _constraints(problem: PymooProblem) -> tuple[int, int]:
    """The numbers of inequalities and equalities. Before pymoo 0.6 there was only n_constr."""
    equalities: int = getattr(problem, "n_eq_constr", 0)
    return getattr(problem, "n_ieq_constr", 0) or max(getattr(problem, "n_constr", 0) - equalities, 0), equalities


def evaluator(problem: PymooProblem, name: str, equality_tolerance: float) -> Evaluate:
    import numpy

    names = _variable_names(problem, name)
    lower, upper = _bounds(problem, "xl", -numpy.inf), _bounds(problem, "xu", numpy.inf)
    inequalities, equalities = _constraints(problem)
    parts = ["F"] + ["G"] * (inequalities > 0) + ["H"] * (equalities > 0)
    by_name = "return_values_of" in inspect.signature(problem.evaluate).parameters

    def evaluate(variables: Sequence[float]) -> Iterable[SupportsFloat]:
        x = _within(numpy.array([variables]), lower, upper)
        if names:
            x = numpy.array([dict(zip(names, x[0].tolist()))])
        if by_name:
            # Wrappers such as ConstraintsAsObjective need all three to be asked for.
            call = cast(_EvaluateByName, problem.evaluate)
            out = call(x, return_values_of=["F", "G", "H"], return_as_dictionary=True)
        else:
            result = problem.evaluate(x)
            out = dict(zip(parts, result)) if len(parts) > 1 else {"F": numpy.asarray(result)}
        if equalities:
            out["H"] = numpy.abs(out["H"]) - equality_tolerance
        return [value for part in parts for value in numpy.ravel(out[part]).tolist()]

    return evaluate


def _variable_names(problem: PymooProblem, name: str) -> list[str]:
    """Return the keys of a problem that was given vars, in order. Refuse variables that are not real."""
    import numpy

    variables: Mapping[str, object] = getattr(problem, "vars", None) or {}
    kinds = [getattr(variable, "vtype", object) for variable in variables.values()]
    kinds.append(getattr(problem, "vtype", None) or getattr(problem, "type_var", None) or float)
    if not all(numpy.issubdtype(kind, numpy.floating) for kind in kinds):
        raise ValueError(f"{name} has mixed or discrete variables, and paretogrid handles only real ones")
    return list(variables)


def _bounds(problem: PymooProblem, attribute: str, missing: float) -> Array:
    import numpy

    bounds = getattr(problem, attribute, None)
    if isinstance(bounds, Mapping):
        bounds = [missing if bounds[key] is None else bounds[key] for key in getattr(problem, "vars")]
    return numpy.array(missing if bounds is None else bounds, dtype=float)


def _within(x: Array, lower: Array, upper: Array) -> Array:
    if not ((x < lower).any() or (x > upper).any()):
        return x
    inside: Array = x.clip(lower, upper)
    if (abs(x - inside) > FLOAT32_ERROR * abs(inside)).any():
        # An exception would count as a failed design, and this is no fault of the design.
        raise SystemExit(f"the sweep's bounds are wider than the problem's, which are {lower} to {upper}")
    return inside

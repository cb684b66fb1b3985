"""Functions and pymoo's objects as the programs of a sweep."""

from __future__ import annotations

import functools
import inspect
import re
from typing import TYPE_CHECKING, Any, Callable, Iterable, NamedTuple, Sequence, SupportsFloat

from ._algorithm import Run, serve_described_algorithm
from ._identity import describe
from ._problem import Evaluate, serve_described
from ._pymoo_algorithm import search_with
from ._pymoo_problem import EQUALITY_TOLERANCE, PymooProblem, declaration, evaluator

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray
    from typing_extensions import TypeGuard

    Rowwise = Callable[[NDArray[float64]], object]


class Problem:
    """A function, or a pymoo problem, with the keys of a problem's entry in a sweep file.

    The function maps a list of variables to objectives and then constraints. If it is
    vectorised, it maps a matrix with a row for each design to such a matrix, or to two.
    Its name is the problem's, unless `name` is given. `front` may be a path or points.

    >>> beam = Problem(deflect, objectives=2, bounds=[(0, 1)] * 3, evaluations=2000)
    """

    def __init__(self, function: Evaluate | Rowwise | PymooProblem, *, name: str | None = None,
                 vectorised: bool = False, **keys: object) -> None:
        if not callable(function) and not is_pymoo_problem(function):
            raise TypeError(f"function must be a function or a pymoo problem, got {function!r:.200}")
        self.function, self.vectorised = function, vectorised
        self.name = name or name_of(function)
        if not self.name:
            raise ValueError("name is needed, since the function has none")
        self.keys = {**declaration(function, self.name), **keys} if is_pymoo_problem(function) else keys

    def __repr__(self) -> str:
        return f"<paretogrid.Problem {self.name}>"


def is_pymoo_problem(value: object) -> TypeGuard[PymooProblem]:
    return not isinstance(value, type) and all(hasattr(value, name) for name in ("n_var", "n_obj", "evaluate"))


def is_pymoo_algorithm(value: object) -> bool:
    return not isinstance(value, type) and all(hasattr(value, name) for name in ("setup", "ask", "tell"))


def as_name(text: str) -> str:
    """Text in the letters that a program's name may have."""
    return re.sub(r"^[^a-z]+|-+$", "", re.sub(r"[^a-z0-9_.]+", "-", text.lower()))[:63]


def name_of(value: object) -> str:
    """A function's name, or that of an object's class. A lambda has none."""
    if isinstance(value, functools.partial):
        return name_of(value.func)
    name = getattr(value, "__name__", None) or type(value).__name__
    if name == "<lambda>":
        return ""
    return as_name("pymoo-" + name if type(value).__module__.startswith("pymoo.") else name)


def is_one_of_many(value: object) -> bool:
    """Whether others may well have its name: it is an object, a lambda or a closure."""
    return not inspect.isfunction(value) or "<" in value.__qualname__


class Program(NamedTuple):
    """What a worker's --algorithm or --problem serves. code is a function, or an object of pymoo's."""

    kind: str
    name: str
    code: Any
    vectorised: bool = False
    version: str | None = None
    # Values that were set in its modules, and that the fingerprint of its code does not see.
    settings: tuple[object, ...] = ()

    def identity(self) -> tuple[object, ...]:
        """The values of its fingerprint. They are those that the functions which serve take."""
        if is_pymoo_problem(self.code):
            return (self.code, EQUALITY_TOLERANCE, *self.settings)
        return (self.code, *["vectorised"] * self.vectorised, *self.settings)

    def search(self, run: Run) -> None:
        made = self.code if is_pymoo_algorithm(self.code) else self.code(run)
        if is_pymoo_algorithm(made) and run.evaluations == 0:
            search_with(lambda _: made, run, "auto")

    def evaluator(self) -> Evaluate:
        if is_pymoo_problem(self.code):
            return evaluator(self.code, self.name, EQUALITY_TOLERANCE)
        if not self.vectorised:
            function: Evaluate = self.code
            return function
        import numpy

        def evaluate(x: Sequence[float]) -> Iterable[Iterable[SupportsFloat]]:
            return [self.code(numpy.array([x]))]

        return evaluate

    def serve(self) -> None:
        description = describe(self.version, *self.identity())
        if self.kind == "algorithm":
            serve_described_algorithm(self.search, self.name, self.version, description)
        else:
            serve_described(self.evaluator(), self.name, self.version, description, None, None, None)

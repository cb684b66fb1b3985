"""Serve a problem to a paretogrid worker.

Copy this file next to your script, or put its folder on PYTHONPATH. Only
serve_pymoo needs more than the standard library. The protocol is described in
docs/own-problems.md.
"""

from __future__ import annotations

import os
import struct
import sys
import traceback
from typing import TYPE_CHECKING, BinaryIO, Callable, Iterable, NoReturn, Protocol, Sequence, SupportsFloat

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

__all__ = ["serve", "serve_pymoo"]

Evaluate = Callable[[Sequence[float]], Iterable[SupportsFloat]]


def serve(
    evaluate: Evaluate,
    *,
    name: str,
    version: str,
    objectives: int | None = None,
    dimension: int | None = None,
) -> None:
    """Answer the worker's requests until it has no more.

    evaluate maps variables to objectives, which are all minimised. It must
    always give the same objectives for the same variables, and may print.
    Change the version whenever its values change. A size that is left out is
    taken from the sweep.
    """
    requests, answers = _take_over_standard_streams()
    _answer(answers, f"hello 1 {name} {version}")
    for request in requests:
        verb, first, rest = request.decode().split(maxsplit=2)
        if verb == "open":
            _answer(answers, f"ready {objectives or first} {dimension or int(rest)} hex")
        else:
            _answer(answers, _evaluation(evaluate, first, rest))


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
        _refuse(f"{name} has constraints, and paretogrid handles only bounds on the variables")
    kind = getattr(problem, "vtype", None) or getattr(problem, "type_var", None) or float
    if getattr(problem, "vars", None) or not numpy.issubdtype(kind, numpy.floating):
        _refuse(f"{name} has mixed or discrete variables, and paretogrid handles only real ones")
    lower, upper = getattr(problem, "xl", None), getattr(problem, "xu", None)

    def evaluate(variables: Sequence[float]) -> Iterable[SupportsFloat]:
        x = numpy.array([variables])
        if (lower is not None and (x < lower).any()) or (upper is not None and (x > upper).any()):
            raise ValueError(f"the sweep's bounds are wider than the problem's, which are {lower} to {upper}")
        return numpy.ravel(problem.evaluate(x))

    serve(evaluate, name=name, version=version, objectives=problem.n_obj, dimension=problem.n_var)


def _evaluation(evaluate: Evaluate, number: str, variables: str) -> str:
    packed = bytes.fromhex(variables)
    x = list(struct.unpack(f">{len(packed) // 8}d", packed))
    try:
        return " ".join([number, *(repr(float(value)) for value in evaluate(x))])
    except Exception as error:
        traceback.print_exc()
        sys.stderr.flush()
        return f"error {type(error).__name__}: {error}"


def _take_over_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Keep stdin and stdout from the problem's libraries, threads and child processes."""
    sys.stdout.flush()
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return requests, answers


def _answer(answers: BinaryIO, text: str) -> None:
    line = text.replace("\n", " ")[:60_000]
    answers.write(f"@paretogrid {line}\n".encode(errors="replace"))
    answers.flush()


def _refuse(reason: str) -> NoReturn:
    _, answers = _take_over_standard_streams()
    _answer(answers, f"error {reason}")
    sys.exit(2)

"""Serve a function as an algorithm. The protocol is described in docs/own-algorithms.md."""

from __future__ import annotations

import os
import sys
import threading
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, BinaryIO, Callable, Generic, Iterable, List, NoReturn, Sequence, TypeVar
from typing import overload

from ._identity import Description, describe
from ._parameters import Parameters
from ._rows import Rows, as_matrix, is_array, pack, unpack
from ._seeding import seeded
from ._shared import SharedMemory
from ._streams import answer, converse, remark, remark_traceback, take_over_standard_streams, unknown

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

Variables = TypeVar("Variables")
Values = TypeVar("Values")
Row = TypeVar("Row", bound=Sequence[float])


class BudgetSpent(BaseException):
    """Raised by Run.evaluate once the run is done. `except Exception` lets it pass."""


class _BudgetSpentInThread(BudgetSpent, Exception):
    """A ThreadPool hands on only an Exception. Anything else ends its thread, and it waits for ever."""


_OTHER_PROCESS = ("a run works only in the process that it was given to; pass run.evaluate a batch of rows in one "
                  "call, and use --slots to run on every core")


@dataclass(frozen=True)
class Batch(Generic[Variables, Values]):
    """Evaluated solutions, a row each: variables x, objectives f and constraint values g.

    Objectives are minimised. A solution is feasible if no value of g is above 0.
    """

    x: Variables
    f: Values
    g: Values


class Run:
    """One run: its problem's sizes and bounds, and the way to its worker.

    Draw every random number from `seed`, which is below 2**31. `parameters` has
    the variant's from the sweep file, and `evaluations` counts what is spent of `budget`.
    """

    def __init__(self, start: bytes, requests: BinaryIO, answers: BinaryIO, shared: SharedMemory) -> None:
        def next_request() -> bytes:
            return requests.readline().partition(b" ")[2]

        sizes = [int(word) for word in start.split()]
        self.objectives, self.dimension, self.constraints, self.population, self.budget, self.seed = sizes
        self.lower = [float(word) for word in next_request().split()]
        self.upper = [float(word) for word in next_request().split()]
        self._parameters = Parameters(next_request())
        self.parameters: dict[str, Any] = self._parameters
        self.evaluations = 0
        self._requests, self._answers, self._shared = requests, answers, shared
        self._cut_short = self._over = False
        self._turn, self._process, self._thread = threading.Lock(), os.getpid(), threading.get_ident()

    def __copy__(self) -> Run:
        return self

    def __deepcopy__(self, memo: object) -> Run:
        return self

    def __reduce__(self) -> NoReturn:
        raise RuntimeError(_OTHER_PROCESS)

    @property
    def done(self) -> bool:
        """Whether the budget is spent."""
        return self.evaluations >= self.budget

    @overload
    def evaluate(self, xs: NDArray[float64]) -> Batch[NDArray[float64], NDArray[float64]]:  # type: ignore[misc]
        ...

    @overload
    def evaluate(self, xs: Iterable[Row]) -> Batch[List[Row], List[List[float]]]:
        ...

    def evaluate(self, xs: Any) -> Batch[Any, Any]:
        """Evaluate as many of the rows as the budget allows, from the first.

        An array is answered with arrays, and other rows with lists. Threads take turns.
        """
        self._check_caller(self.done)
        rows: NDArray[float64] | list[Any] = as_matrix(xs, self.dimension) if is_array(xs) else list(xs)
        with self._turn:
            self._check_caller(self.done or self._over)
            x = rows[:self.budget - self.evaluations]
            self._cut_short = len(x) < len(rows)
            count, width = len(x), self.objectives + self.constraints
            self._send("evaluate", x)
            self._requests.readline()
            packed = self._requests.read(8 * count * width)
            if len(packed) < 8 * count * width:
                sys.exit("the worker has gone")
            self._shared.clear()
            self.evaluations += count
        if isinstance(x, list):
            values = unpack(packed, width)
            return Batch(x, [row[:self.objectives] for row in values], [row[self.objectives:] for row in values])
        import numpy

        matrix = numpy.frombuffer(packed, "<f8").reshape(count, width)
        return Batch(x, matrix[:, :self.objectives].copy(), matrix[:, self.objectives:].copy())

    def report(self, xs: NDArray[float64] | Rows) -> None:
        """Name the population after a generation, as rows of variables that were evaluated.

        The population reported last is the run's result.
        """
        self._check_caller(self._over)
        rows: NDArray[float64] | list[Any] = as_matrix(xs, self.dimension) if is_array(xs) else list(xs)
        with self._turn:
            self._check_caller(self._over)
            self._send("report", rows)

    def _check_caller(self, too_late: bool) -> None:
        if os.getpid() != self._process:
            raise RuntimeError(_OTHER_PROCESS)
        if too_late:
            raise BudgetSpent if threading.get_ident() == self._thread else _BudgetSpentInThread

    def _end(self) -> None:
        """Keep threads that outlive the run from speaking in the next one."""
        with self._turn:
            self._over = True

    def _send(self, verb: str, rows: NDArray[float64] | list[Any]) -> None:
        packed = memoryview(pack(rows, self.dimension)) if isinstance(rows, list) else rows.data
        offset = self._shared.put(packed)
        if offset is not None:
            answer(self._answers, f"{verb} {len(rows)} shared {offset}")
            return
        self._answers.write(f"@paretogrid {verb} {len(rows)} bytes {packed.nbytes}\n".encode())
        if packed.nbytes:
            self._answers.write(packed)
        self._answers.flush()


def serve_algorithm(search: Callable[[Run], object], *, name: str, version: str | None = None) -> None:
    """Call search for each run that the worker has, until it has no more.

    search evaluates solutions and reports populations through its argument, and
    may print. It must do the same whenever it gets the same seed, which Python's
    and NumPy's global generators are given before each run. Without a version,
    the fingerprint of its code stands in for one.
    """
    serve_described_algorithm(search, name, version, describe(version, search))


def serve_described_algorithm(search: Callable[[Run], object], name: str, version: str | None,
                              description: Description) -> None:
    requests, answers = take_over_standard_streams()
    shared = SharedMemory()
    greeting = f"algorithm 1 {name} {'' if version is None else version}"
    for verb, start in converse(requests, answers, greeting, "bytes shared", description.remarks):
        if verb != b"start":
            answer(answers, unknown(verb))
            continue
        shared.clear()
        run = Run(start, requests, answers, shared)
        answer(answers, "ready")
        answer(answers, _outcome(search, run, answers, description.code))


def _outcome(search: Callable[[Run], object], run: Run, answers: BinaryIO, code: list[str]) -> str:
    try:
        try:
            with seeded(run.seed):
                search(run)
        finally:
            run._end()
    except BudgetSpent:
        pass
    except Exception as error:
        remark_traceback(answers, error)
        hint = " (the budget cut the last batch short, and batch.x has the rows that were evaluated)"
        return f"error {type(error).__name__}: {str(error):.300}{hint if run._cut_short else ''}"
    for warning in run._parameters.warnings(code):
        remark(answers, f"warning {warning}")
    return "done"

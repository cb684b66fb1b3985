"""Serve a function as an algorithm. The protocol is described in docs/own-algorithms.md."""

from __future__ import annotations

import os
import sys
import threading
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, BinaryIO, Callable, Collection, Generic, Iterable, Iterator, List, NoReturn
from typing import Sequence, SupportsFloat, TypeVar, overload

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
    """Raised by Run.evaluate once the run is done. `except Exception` lets it pass.

    >>> try:
    ...     scipy.optimize.minimize(lambda x: sum(run.evaluate([x]).f[0]), start)
    ... except BudgetSpent:
    ...     run.report(best)
    """


class _BudgetSpentInThread(BudgetSpent, Exception):
    """A ThreadPool hands on only an Exception. Anything else ends its thread, and it waits for ever."""


_OTHER_PROCESS = ("a run works only in the process that it was given to; pass run.evaluate a batch of rows in one "
                  "call, and use --slots to run on every core")

# The worker has the same limits. Here they raise an error at the line that logs.
_MOST_NAMES = 50
_MOST_NAME_BYTES = 100


@dataclass(frozen=True)
class Batch(Generic[Variables, Values]):
    """Evaluated solutions, a row each: variables x, objectives f and constraint values g.

    Objectives are minimised. A solution is feasible if no value of g is above 0.

    >>> batch = run.evaluate(xs)
    >>> feasible = batch.x[(batch.g <= 0).all(axis=1)]
    """

    x: Variables
    f: Values
    g: Values


class Run:
    """One run: its problem's sizes and bounds, and the way to its worker.

    Draw every random number from `seed`, which is below 2**31. `parameters` has
    the variant's from the sweep file, and `evaluations` counts what is spent of `budget`.

    >>> while not run.done:
    ...     run.report(run.evaluate(rng.uniform(run.lower, run.upper, (run.population, run.dimension))).x)
    """

    def __init__(self, start: bytes, requests: BinaryIO, answers: BinaryIO, shared: SharedMemory,
                 abilities: Collection[str] = ()) -> None:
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
        self._abilities = abilities
        self._weights: list[list[float]] | None = None
        self._logged_names: set[str] = set()
        self._unsent_log: dict[str, float] = {}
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

    @property
    def weights(self) -> list[list[float]]:
        """The lattice of weight vectors that the built-in algorithms use, a row each.

        It is the largest with at most `population` rows, and no entry is below 1e-6.

        >>> subproblems = numpy.array(run.weights)
        """
        self._check_caller(False)
        with self._turn:
            if self._weights is None:
                self._weights = self._ask_for_weights()
        if not self._weights:
            raise ValueError(f"run.weights needs a population of at least the {self.objectives} objectives, "
                             f"got {self.population}")
        return self._weights

    def _ask_for_weights(self) -> list[list[float]]:
        if "weights" not in self._abilities:
            raise RuntimeError("run.weights needs a worker of paretogrid 0.3.0 or later, and this one is older")
        if self._over:
            raise RuntimeError("run.weights comes from the worker, so read it before the run is over")
        answer(self._answers, "weights")
        count = self._read_line().split()[1]
        return [[float(word) for word in self._read_line().split()] for _ in range(int(count))]

    def _read_line(self) -> bytes:
        line = self._requests.readline()
        if not line.endswith(b"\n"):
            sys.exit("the worker has gone")
        return line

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

    def log(self, /, **values: SupportsFloat) -> None:
        """Keep numbers by name, at the evaluations spent so far. They change nothing of the run.

        A name's last value in each generation is stored, exported and drawn. A run may use 50 names.

        >>> run.log(sigma=0.3, improved=True)
        """
        self._check_caller(self._over)
        numbers = {name: _logged_number(name, value) for name, value in values.items()}
        with self._turn:
            self._check_caller(self._over)
            for name in numbers:
                if name not in self._logged_names:
                    _check_logged_name(name, len(self._logged_names))
                    self._logged_names.add(name)
            if "log" in self._abilities:
                self._unsent_log.update(numbers)

    def _send_log(self) -> None:
        """The lines go out with the next message, so logging costs no call of the system."""
        for name, value in self._unsent_log.items():
            self._answers.write(f"@paretogrid log {value!r} {name}\n".encode())
        self._unsent_log.clear()

    def _check_caller(self, too_late: bool) -> None:
        if os.getpid() != self._process:
            raise RuntimeError(_OTHER_PROCESS)
        if too_late:
            raise BudgetSpent if threading.get_ident() == self._thread else _BudgetSpentInThread

    def _end(self) -> None:
        """Keep threads that outlive the run from speaking in the next one."""
        with self._turn:
            self._over = True
            self._send_log()

    def _send(self, verb: str, rows: NDArray[float64] | list[Any]) -> None:
        packed = memoryview(pack(rows, self.dimension)) if isinstance(rows, list) else rows.data
        self._send_log()
        offset = self._shared.put(packed)
        if offset is not None:
            answer(self._answers, f"{verb} {len(rows)} shared {offset}")
            return
        self._answers.write(f"@paretogrid {verb} {len(rows)} bytes {packed.nbytes}\n".encode())
        if packed.nbytes:
            self._answers.write(packed)
        self._answers.flush()


def _logged_number(name: str, value: object) -> float:
    plain = getattr(value, "tolist")() if hasattr(value, "tolist") else value
    while plain is not value and isinstance(plain, list) and len(plain) == 1:
        plain = plain[0]
    if isinstance(plain, complex) or not hasattr(plain, "__float__"):
        raise TypeError(f"run.log takes one number for each name, but {name} is {value!r:.200}")
    try:
        return float(plain)
    except OverflowError:
        raise ValueError(f"run.log keeps 64-bit floats, and {name} is too large for one") from None


def _check_logged_name(name: str, earlier: int) -> None:
    if not name.isprintable() or name != name.strip() or not 0 < len(name.encode()) <= _MOST_NAME_BYTES:
        raise ValueError(f"a logged name is 1 to {_MOST_NAME_BYTES} bytes of text with no space at either end, "
                         f"got {name!r:.200}")
    if earlier == _MOST_NAMES:
        raise ValueError(f"a run may log {_MOST_NAMES} names, and {name!r} is one more")


def serve_algorithm(search: Callable[[Run], object], *, name: str, version: str | None = None) -> None:
    """Call search for each run that the worker has, until it has no more.

    search evaluates solutions and reports populations through its argument, and
    may print. It must do the same whenever it gets the same seed, which Python's
    and NumPy's global generators are given before each run. Without a version,
    the fingerprint of its code stands in for one.

    >>> serve_algorithm(search, name="my-de")
    """
    serve_described_algorithm(search, name, version, describe(version, search))


def serve_described_algorithm(search: Callable[[Run], object], name: str, version: str | None,
                              description: Description) -> None:
    converse_as_algorithm(search, name, version, description, *take_over_standard_streams(), SharedMemory())


def converse_as_algorithm(search: Callable[[Run], object], name: str, version: str | None, description: Description,
                          requests: BinaryIO, answers: BinaryIO, shared: SharedMemory) -> None:
    greeting = f"algorithm 1 {name} {'' if version is None else version}"
    abilities: set[str] = set()
    lines = _noting_abilities(requests, abilities)
    for verb, start in converse(lines, answers, greeting, "bytes shared log weights", description.remarks):
        if verb != b"start":
            answer(answers, unknown(verb))
            continue
        shared.clear()
        run = Run(start, requests, answers, shared, abilities)
        answer(answers, "ready")
        answer(answers, _outcome(search, run, answers, description.code))


def _noting_abilities(requests: BinaryIO, abilities: set[str]) -> Iterator[bytes]:
    """Yield the worker's lines, and add the abilities that it names."""
    for line in requests:
        if line.startswith(b"can "):
            abilities.update(line.decode(errors="replace").split()[1:])
        yield line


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

"""Be the programs of one run, in this process and in the caller's own thread."""

from __future__ import annotations

import io
from typing import IO, TYPE_CHECKING, BinaryIO, Callable, Sequence, TypeVar, cast

from ._algorithm import Run, converse_as_algorithm
from ._fingerprint import Fingerprint
from ._identity import Description
from ._problem import respond
from ._program import Program
from ._rows import flatten
from ._seeding import generators_kept
from ._shared import SharedMemory
from ._streams import answer, remark

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, WriteableBuffer

# A run's seed does not depend on the fingerprint, and nothing is stored under it.
_FINGERPRINT = "fingerprint unstored"
Value = TypeVar("Value")


class Raised(BaseException):
    """Carries an error of the user's past the code that would turn it into a message."""

    def __init__(self, error: Exception) -> None:
        self.error = error


class _Answers(io.RawIOBase):
    """One program's answers, in frames."""

    def __init__(self, kind: str, stream: IO[bytes]) -> None:
        self._kind, self._stream = kind, stream

    def writable(self) -> bool:
        return True

    def write(self, data: ReadableBuffer) -> int:
        content = bytes(data)
        try:
            self._stream.write(f"{self._kind} {len(content)}\n".encode() + content)
            self._stream.flush()
        except (OSError, ValueError):  # The command has ended, and says why.
            pass
        return len(content)


class _Ended(BaseException):
    """The command has no more to ask, in the midst of a run."""


class Conversations(io.RawIOBase):
    """Reads as the algorithm's requests. Those for the problem are answered on the way."""

    def __init__(self, requests: IO[bytes], answers: IO[bytes], programs: Sequence[Program], rejects: bool) -> None:
        self._requests, self._rejects = requests, rejects
        self._programs = {program.kind: program for program in programs}
        self._answers = {kind: cast(BinaryIO, io.BufferedWriter(_Answers(kind, answers))) for kind in self._programs}
        if "problem" in self._programs:
            self._evaluate = self._programs["problem"].evaluator()
        self._unread = memoryview(b"")
        self._result = b""

    def hold(self, code_matters: bool) -> bytes:
        """Answer until the run is over. Return its result, which is empty if it has failed."""
        problem, algorithm = self._programs.get("problem"), self._programs.get("algorithm")
        if problem:
            remark(self._answers["problem"], _FINGERPRINT)
            answer(self._answers["problem"], f"hello 1 {problem.name} {problem.version or ''}")
        try:
            if algorithm:
                self._search(algorithm, code_matters)
            self.read(1)
        except _Ended:
            pass
        return self._result

    def _search(self, algorithm: Program, code_matters: bool) -> None:
        def search(run: Run) -> None:
            _unwrapped(lambda: algorithm.search(run))

        sources = Fingerprint(*algorithm.identity()).sources if code_matters else {}
        description = Description([_FINGERPRINT], [source.text for source in sources.values()])
        with generators_kept():
            converse_as_algorithm(search, algorithm.name, algorithm.version, description,
                                  cast(BinaryIO, io.BufferedReader(self)), self._answers["algorithm"],
                                  SharedMemory(offered=False))

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: WriteableBuffer) -> int:
        while not self._unread:
            channel, _, size = self._requests.readline().partition(b" ")
            content = self._requests.read(int(size or 0))
            if channel == b"algorithm":
                self._unread = memoryview(content)
            elif channel == b"problem":
                verb, _, words = content.rstrip().partition(b" ")
                answers = self._answers["problem"]
                answer(answers, respond(self._evaluation, verb, words, answers, "hex"))
            else:
                self._result = content
                raise _Ended
        into = memoryview(buffer)
        count = min(len(into), len(self._unread))
        into[:count], self._unread = self._unread[:count], self._unread[count:]
        return count

    def _evaluation(self, x: Sequence[float]) -> list[float]:
        return _unwrapped(lambda: flatten(self._evaluate(x)), self._rejects)


def _unwrapped(work: Callable[[], Value], rejects: bool = False) -> Value:
    try:
        return work()
    except Exception as error:
        # Quitting the debugger is no failed design.
        if rejects and type(error).__name__ != "BdbQuit":
            raise
        raise Raised(error) from None

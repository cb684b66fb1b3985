"""The lines that a program exchanges with its worker."""

from __future__ import annotations

import faulthandler
import os
import signal
import sys
import traceback
from typing import BinaryIO, Iterable, Iterator, NoReturn


def take_over_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Keep stdin and stdout from the user's libraries, threads and child processes."""
    sys.stdout.flush()
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    if hasattr(signal, "SIGURG"):
        faulthandler.register(signal.SIGURG, file=2, all_threads=True)
    return requests, answers


def answer(answers: BinaryIO, text: str) -> None:
    line = text.replace("\n", " ")[:60_000]
    answers.write(f"@paretogrid {line}\n".encode(errors="replace"))
    answers.flush()


def remark(answers: BinaryIO, text: str) -> None:
    """Say something that needs no answer. It is sent with the next one."""
    line = text.replace("\n", " ").replace("@paretogrid ", "paretogrid ")[:60_000]
    answers.write(f"@paretogrid+ {line}\n".encode(errors="replace"))


def remark_traceback(answers: BinaryIO, error: Exception) -> None:
    """Send the user's frames with the error, which they would not be if they were printed."""
    trace, here = traceback.TracebackException.from_exception(error), os.path.dirname(__file__)
    trace.stack[:] = [frame for frame in trace.stack if os.path.dirname(frame.filename) != here]
    for line in "".join(trace.format()).splitlines():
        remark(answers, f"trace {line}")


def converse(requests: Iterable[bytes], answers: BinaryIO, greeting: str, abilities: str,
             remarks: list[str]) -> Iterator[tuple[bytes, bytes]]:
    """Greet the worker, and yield the verb and the rest of each request.

    A worker that knows of abilities names its own first.
    """
    if hasattr(signal, "SIGURG"):
        abilities += " stack"
    for text in [*remarks, f"can {abilities}"]:
        remark(answers, text)
    answer(answers, greeting)
    for request in requests:
        verb, _, rest = request.rstrip().partition(b" ")
        if verb != b"can":
            yield verb, rest


def unknown(verb: bytes) -> str:
    """The answer to a request that is never safe to skip."""
    return f"error this copy of the paretogrid package does not know the request {verb[:40].decode(errors='replace')}"


def refuse(reason: str) -> NoReturn:
    _, answers = take_over_standard_streams()
    answer(answers, f"error {reason}")
    sys.exit(2)

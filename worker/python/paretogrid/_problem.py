"""Serve a function as a problem. The protocol is described in docs/own-problems.md."""

from __future__ import annotations

import struct
import sys
import traceback
from typing import Callable, Iterable, Sequence, SupportsFloat

from ._streams import answer, take_over_standard_streams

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
    requests, answers = take_over_standard_streams()
    answer(answers, f"hello 1 {name} {version}")
    for request in requests:
        verb, first, rest = request.decode().split(maxsplit=2)
        if verb == "open":
            answer(answers, f"ready {objectives or first} {dimension or int(rest)} hex")
        else:
            answer(answers, _evaluation(evaluate, first, rest))


def _evaluation(evaluate: Evaluate, number: str, variables: str) -> str:
    packed = bytes.fromhex(variables)
    x = list(struct.unpack(f">{len(packed) // 8}d", packed))
    try:
        return " ".join([number, *(repr(float(value)) for value in evaluate(x))])
    except Exception as error:
        traceback.print_exc()
        sys.stderr.flush()
        return f"error {type(error).__name__}: {error}"

"""Serve a function as a problem. The protocol is described in docs/own-problems.md."""

from __future__ import annotations

import struct
from typing import BinaryIO, Callable, Iterable, Sequence, SupportsFloat, Union

from ._identity import Description, describe
from ._rows import flatten
from ._streams import answer, converse, remark_traceback, take_over_standard_streams, unknown

Evaluate = Callable[[Sequence[float]], Iterable[Union[SupportsFloat, Iterable[SupportsFloat]]]]


def serve(
    evaluate: Evaluate,
    *,
    name: str,
    version: str | None = None,
    objectives: int | None = None,
    dimension: int | None = None,
    constraints: int | None = None,
) -> None:
    """Answer the worker's requests until it has no more.

    evaluate maps variables to objectives and then constraints, in one sequence
    or in two. A design is feasible where every constraint is at most 0. It must
    always give the same values for the same variables, and may print. An
    exception or a NaN is a failed evaluation; sys.exit always fails the run.
    Without a version, the fingerprint of its code stands in for one. A size that
    is left out is taken from the sweep.

    >>> serve(lambda x: [x[0] ** 2, (x[0] - 2) ** 2], name="schaffer")
    """
    serve_described(evaluate, name, version, describe(version, evaluate), objectives, dimension, constraints)


def serve_described(evaluate: Evaluate, name: str, version: str | None, description: Description,
                    objectives: int | None, dimension: int | None, constraints: int | None) -> None:
    options = f"hex constraints={constraints}" if constraints else "hex"
    requests, answers = take_over_standard_streams()
    greeting = f"hello 1 {name} {'' if version is None else version}"
    for verb, words in converse(requests, answers, greeting, "hex", description.remarks):
        answer(answers, respond(evaluate, verb, words, answers, options, objectives, dimension))


def respond(evaluate: Evaluate, verb: bytes, words: bytes, answers: BinaryIO, options: str,
            objectives: int | None = None, dimension: int | None = None) -> str:
    first, _, rest = words.decode().partition(" ")
    if verb == b"open":
        return f"ready {objectives or first} {dimension or int(rest)} {options}"
    return _evaluation(evaluate, first, rest, answers) if verb == b"evaluate" else unknown(verb)


def _evaluation(evaluate: Evaluate, number: str, variables: str, answers: BinaryIO) -> str:
    packed = bytes.fromhex(variables)
    x = list(struct.unpack(f">{len(packed) // 8}d", packed))
    try:
        return " ".join([number, *map(repr, flatten(evaluate(x)))])
    except Exception as error:
        remark_traceback(answers, error)
        return f"error {type(error).__name__}: {error}"

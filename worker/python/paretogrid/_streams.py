"""The lines that a program exchanges with its worker."""

from __future__ import annotations

import os
import sys
from typing import BinaryIO, NoReturn


def take_over_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Keep stdin and stdout from the user's libraries, threads and child processes."""
    sys.stdout.flush()
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return requests, answers


def answer(answers: BinaryIO, text: str) -> None:
    line = text.replace("\n", " ")[:60_000]
    answers.write(f"@paretogrid {line}\n".encode(errors="replace"))
    answers.flush()


def refuse(reason: str) -> NoReturn:
    _, answers = take_over_standard_streams()
    answer(answers, f"error {reason}")
    sys.exit(2)

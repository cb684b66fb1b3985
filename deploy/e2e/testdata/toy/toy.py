"""A problem and an algorithm that cost no CPU. Usage: toy.py problem|algorithm

The problem fails while TOY_DOWN is set. It takes TOY_SECONDS over an evaluation,
until the file TOY_HURRY exists, and adds a line to the file TOY_LOG for each.
"""

import os
import random
import sys
import time
from collections.abc import Sequence

import paretogrid


def evaluate(x: Sequence[float]) -> list[float]:
    if os.environ.get("TOY_DOWN"):
        raise RuntimeError("the simulator is down")
    if not os.path.exists(os.environ.get("TOY_HURRY", "")):
        time.sleep(float(os.environ.get("TOY_SECONDS", "0")))
    with open(os.environ.get("TOY_LOG", os.devnull), "a") as log:
        print(os.getpid(), file=log)
    return [x[0], 1 - x[0] + x[1]]


def search(run: paretogrid.Run) -> None:
    draw = random.Random(run.seed).random
    while not run.done:
        run.report(run.evaluate([[draw(), draw()] for _ in range(run.population)]).x)


if sys.argv[1] == "problem":
    paretogrid.serve(evaluate, name="toy", version="1")
else:
    paretogrid.serve_algorithm(search, name="guess", version="1")

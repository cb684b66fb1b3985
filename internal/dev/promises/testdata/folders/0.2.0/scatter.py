"""An outside algorithm that samples at random."""

import random

import paretogrid


def search(run):
    rng = random.Random(run.seed)
    while not run.done:
        xs = [[low + (high - low) * rng.random() for low, high in zip(run.lower, run.upper)]
              for _ in range(run.parameters["batch"])]
        run.report(run.evaluate(xs).x)


paretogrid.serve_algorithm(search, name="scatter", version="1")

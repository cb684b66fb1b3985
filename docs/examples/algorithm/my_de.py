"""Differential evolution in NumPy, with survival by dominance and then by distance."""

import numpy as np
from numpy.typing import NDArray

import paretogrid


def survivors(f: NDArray[np.float64], g: NDArray[np.float64], count: int) -> NDArray[np.intp]:
    """The least violating, then the least dominated, then the farthest from an earlier row."""
    no_worse = np.all([column[:, None] <= column for column in f.T], axis=0)
    dominators = (no_worse & ~no_worse.T).sum(axis=0)
    distances = np.sum([(column[:, None] - column) ** 2 for column in f.T], axis=0)
    room = np.where(np.tri(len(f), k=-1, dtype=bool), distances, np.inf).min(axis=1)
    order: NDArray[np.intp] = np.lexsort((-room, dominators, g.clip(min=0).sum(axis=1)))
    return order[:count]


def search(run: paretogrid.Run) -> None:
    rng = np.random.default_rng(run.seed)
    scale, rate = run.parameters.get("scale", 0.5), run.parameters.get("rate", 0.2)
    lower, upper = np.array(run.lower), np.array(run.upper)
    batch = run.evaluate(rng.uniform(lower, upper, (run.population, run.dimension)))
    x, f, g = batch.x, batch.f, batch.g
    run.report(x)
    while not run.done:
        a, b, c = rng.integers(len(x), size=(3, len(x)))
        trials = np.where(rng.random(x.shape) < rate, x[a] + scale * (x[b] - x[c]), x)
        batch = run.evaluate(trials.clip(lower, upper))
        x, f, g = np.vstack([x, batch.x]), np.vstack([f, batch.f]), np.vstack([g, batch.g])
        keep = survivors(f, g, run.population)
        x, f, g = x[keep], f[keep], g[keep]
        run.report(x)


if __name__ == "__main__":
    paretogrid.serve_algorithm(search, name="my-de", version="1")

"""Differential evolution on random weights. Put your own search in its place."""

import random

import paretogrid


def search(run: paretogrid.Run) -> None:
    # Take every random number from run.seed, so that a run can be repeated.
    rng = random.Random(run.seed)
    scale = float(run.parameters.get("scale", 0.5))
    bounds = list(zip(run.lower, run.upper))
    weights = [[rng.expovariate(1) for _ in range(run.objectives)] for _ in range(run.population)]

    start = run.evaluate([[rng.uniform(low, high) for low, high in bounds] for _ in weights])
    xs, fs = list(start.x), list(start.f)
    run.report(xs)
    while not run.done:
        trials = [
            [
                min(max(a + scale * (b - c), low), high) if rng.random() < 0.3 else own
                for own, a, b, c, (low, high) in zip(x, *rng.sample(xs, 3), bounds)
            ]
            for x in xs
        ]
        batch = run.evaluate(trials)  # It has the rows that the budget still allowed.
        ideal = [min(column) for column in zip(*fs, *batch.f)]
        for i, (x, f) in enumerate(zip(batch.x, batch.f)):
            new, old = (max(w * (v - z) for w, v, z in zip(weights[i], point, ideal)) for point in (f, fs[i]))
            if new <= old:
                xs[i], fs[i] = x, f
        run.report(xs)


if __name__ == "__main__":
    # After an edit, the same command makes the runs of this algorithm anew, and keeps the others.
    paretogrid.serve_algorithm(search, name="my-algorithm")

"""Random search in the manner that its parameters name, and a problem for it."""

import math
import os
import random
import sys
import time

import paretogrid


def problem(x):
    return x[0], math.nan if x[2] > 0.8 else x[1], x[0] - 0.5


def misbehave(manner, run, xs, archive):
    if manner == "crashes":
        os._exit(7)
    elif manner == "raises":
        run.parameters["scale"]
    elif manner == "hangs":
        time.sleep(600)
    elif manner == "nan":
        xs[1][2] = math.nan
    elif manner == "out of bounds":
        xs[1][2] = 1.5
    elif manner == "short row":
        xs[1].pop()
    elif manner == "invents":
        run.report([archive[0], archive[1][::-1]])
    elif manner == "reports none":
        run.report([])
    while manner == "spins":
        run.evaluate([])
        run.report(archive)


def search(run):
    manner, archive = run.parameters["manner"], []
    print("walking:", manner, flush=True)
    assert 0 <= run.seed < 2**31
    random.seed(run.seed)
    while not run.done or manner == "ignores done":
        size = 1 if manner == "one at a time" else run.population
        xs = [list(map(random.uniform, run.lower, run.upper)) for _ in range(size)]
        if archive:
            misbehave(manner, run, xs, archive)
        if manner == "arrays":
            import numpy
            xs = numpy.asfortranarray(xs)
        batch = run.evaluate(xs)
        assert all(isinstance(part, type(xs)) for part in (batch.x, batch.f, batch.g))
        archive.extend(batch.x)
        if manner == "prints":
            print("@paretogrid done")
            os.write(1, b"@paretogrid done\n")
        if manner == "checks values":
            for x, f, g in zip(batch.x, batch.f, batch.g):
                assert f + g == ([math.inf] * 3 if x[2] > 0.8 else [x[0], -x[1], x[0] - 0.5])
        if manner == "reports twice":
            run.report(archive)
        if manner == "overflows" and run.evaluations == 10:
            run._shared.put(memoryview(bytes(2**24)))  # So the next report and batch go through the pipe.
        if manner == "never reports" or manner == "reports once" and run.evaluations > size:
            continue
        run.report({"keeps archives": archive, "checks values": archive, "past budget": xs}.get(manner, batch.x))
        if manner == "stops early" and run.evaluations == 20:
            return


if sys.argv[1] == "problem":
    paretogrid.serve(problem, name="walker", version="1", objectives=2, constraints=1)
else:
    paretogrid.serve_algorithm(search, name="walker", version="1")

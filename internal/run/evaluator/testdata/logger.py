"""Random search that logs in the manner that its parameters name."""

import fractions
import math
import random

import paretogrid

REFUSED = {
    "text": {"a": "0.5"},
    "none": {"a": None},
    "list": {"a": [1]},
    "complex": {"a": 1j},
    "huge": {"a": 10**400},
    "line end": {"a\nb": 1},
    "long name": {"σ" * 51: 1},
    "many names": {f"n{n}": n for n in range(51)},
}


def search(run):
    manner = run.parameters["manner"]
    run.log(**REFUSED.get(manner, {}))
    if manner == "values":
        run.log(self=True, third=fractions.Fraction(1, 3), nan=math.nan, **{"@paretogrid σ,  x": -math.inf})
    if manner.startswith("numpy"):
        import numpy
        run.log(bool=numpy.bool_(True), int=numpy.int8(-3), single=numpy.float32(0.1), one=numpy.array([[2.5]]))
        run.log(**{"numpy": {}, "numpy array": {"a": numpy.ones(2)}, "numpy text": {"a": numpy.str_("1")}}[manner])
    while not run.done:
        batch = run.evaluate([[random.random() for _ in run.lower] for _ in range(run.population)])
        if manner == "generations":
            run.log(early=run.evaluations / 7, late=-1)
        run.report(batch.x)
        if manner == "generations":
            run.log(late=run.evaluations)
        if manner == "weights" and run.evaluations == run.population:
            assert run.weights is run.weights
            run.log(**{f"w{n}": value for n, value in enumerate(sum(run.weights, []))})
        if manner == "fills":
            run.log(**{f"{n:0100}": n for n in range(50)})


paretogrid.serve_algorithm(search, name="walker", version="1")

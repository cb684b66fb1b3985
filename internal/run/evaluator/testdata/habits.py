"""Algorithms with habits that Python programmers have. The parameter `habit` chooses one."""

import copy
import json
import multiprocessing
import os
import random
from multiprocessing.pool import ThreadPool

import paretogrid


def sample(run):
    return [list(map(random.uniform, run.lower, run.upper)) for _ in range(run.population)]


def finish(run):
    run.report(run.evaluate(sample(run)).x)


def global_generators(run):
    import numpy
    run.report(run.evaluate(numpy.random.rand(run.population, run.dimension) * sample(run)).x)


def threads(run):
    def evaluate(x):
        assert run.evaluate([x]).f[0][0] == x[0]
        run.report([x])

    with ThreadPool(8) as pool:
        while True:
            pool.map(evaluate, sample(run))


def forks(run):
    if os.fork() == 0:
        try:
            run.evaluate(sample(run))
        except RuntimeError as error:
            print(error, flush=True)
        os._exit(0)
    os.wait()
    raise ChildProcessError


def process_pool(run):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        pool.map(run.evaluate, [sample(run)])


def float32(run):
    import numpy
    run.report(run.evaluate(numpy.float32([[-9, 9, 0.25]]).clip(*numpy.float32([run.lower, run.upper]))).x)


def boxed(run):
    class Box(list):
        """An array of one element, which is no number since NumPy 2.4."""

    run.report(run.evaluate([[Box([0.5]), 0, 0]]).x)


READERS = {
    "gets": lambda p: (p.get("scale", 1), 1 if p.get("adapt") else 0),
    "unpacks": lambda p: (lambda **settings: None)(**p),
    "iterates": lambda p: [name for name in p],
    "merges": lambda p: {"a": 1, **p},
    "copies": copy.deepcopy,
    "dumps": json.dumps,
    "compares": lambda p: p["adapt"] and p["adapt"] != "off",
    "nests": lambda p: not p["local"]["search"],
    "branches": lambda p: p["adapt"] and p["rate"],
}


def search(run):
    habit = run.parameters["habit"]
    if habit in READERS:
        READERS[habit](run.parameters)
        finish(run)
    else:
        globals()[habit](run)


paretogrid.serve_algorithm(search, name="walker", version="1")

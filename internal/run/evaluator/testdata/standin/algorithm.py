"""A small algorithm with pymoo's interface, and with the trait of one of pymoo's that the parameter `habit` names."""

import sys
import threading
from types import SimpleNamespace

import numpy as np

import paretogrid


class Population(np.ndarray):
    def get(self, key):
        return np.array([member[key] for member in self])


def population(members):
    return np.array(members, dtype=object).view(Population)


def evaluate(problem, members, algorithm):
    out = {"CV": np.zeros((len(members), 1))}
    problem._evaluate(members.get("X"), out)
    for key, rows in out.items():
        for member, row in zip(members, rows):
            member[key] = row


class Algorithm:
    def __init__(self, habit, memory=[]):
        self.habit, self.memory = habit, memory
        self.lock = threading.Lock() if habit == "holds a lock" else None
        self.pop = self.opt = population([])
        self.n_gen, self.evaluator = 0, SimpleNamespace(eval=evaluate)

    def setup(self, problem, termination, seed):
        self.problem, self.random = problem, np.random.default_rng(seed)
        self.termination = SimpleNamespace(force_termination=False)

    def ask(self):
        self.memory.append(None)
        random = np.random.default_rng(None) if self.habit == "makes generators" else self.random
        return population([{"X": x ** len(self.memory)} for x in random.random((10, self.problem.n_var))])

    def tell(self, infills):
        self.n_gen, self.is_initialized = self.n_gen + 1, True
        candidates = [*self.pop, *infills]
        if self.problem.has_constraints():
            assert self.habit == "meets rejections"
            candidates = [member for member in candidates if member["CV"] <= 0]
        assert all(np.isfinite(member["F"]).all() for member in candidates)
        self.pop = population(candidates[-10:])
        if self.habit == "keeps an archive":
            self.opt = population([*self.opt, infills[0]])
        else:  # Like NSGA-III's, it may have a candidate that did not survive.
            self.opt = population([candidates[0], candidates[-1]])


paretogrid.serve_pymoo_algorithm(lambda run: Algorithm(run.parameters["habit"]), name="walker", version="1",
                                 result=sys.argv[1])

"""The NumPy example with no worker, on DTLZ2 written in NumPy. Usage: alone.py RUNS EVALUATIONS"""

import sys
from types import SimpleNamespace

import numpy as np

from my_de import search


def dtlz2(x):
    radius = 1 + ((x[:, 2:] - 0.5) ** 2).sum(axis=1)
    cos, sin = np.cos(x[:, :2] * np.pi / 2), np.sin(x[:, :2] * np.pi / 2)
    return radius[:, None] * np.column_stack([cos[:, 0] * cos[:, 1], cos[:, 0] * sin[:, 1], sin[:, 0]])


class Alone:
    population, dimension, parameters = 100, 1000, {}
    lower, upper = [0.0] * dimension, [1.0] * dimension

    def __init__(self, seed, budget):
        self.seed, self.left, self.done = seed, budget, False

    def evaluate(self, x):
        self.left -= len(x)
        self.done = self.left <= 0
        return SimpleNamespace(x=x, f=dtlz2(x), g=np.empty((len(x), 0)))

    def report(self, x):
        pass


for seed in range(int(sys.argv[1])):
    search(Alone(seed, int(sys.argv[2])))
